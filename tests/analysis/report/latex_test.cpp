#include <doctest/doctest.h>
#include <fmt/format.h>

#include "analysis/report/tables/sheet.hpp"

namespace tvnet {
namespace {

Sheet sheet_of_size(int groups, int methods, int metrics) {
  Sheet sheet{.name = "summary", .group_header = "Scenario", .header = {"Method"}};
  for (int metric = 0; metric < metrics; ++metric) sheet.header.push_back(fmt::format("Metric {}", metric));
  for (int row = 0; row < groups * methods; ++row) {
    sheet.rows.push_back({std::to_string(row / methods), {{fmt::format("method {}", row % methods)}}});
    for (int metric = 0; metric < metrics; ++metric)
      sheet.rows.back().cells.push_back({fmt::format("{}.{:03} ± 0.001", row, metric), row == 1});
  }
  return sheet;
}

int occurrences(const std::string& text, std::string_view part) {
  int count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

TEST_CASE("Greek capitals and mathematical signs are typeset, and other scripts keep their code") {
  CHECK(escape_latex("ΞΠΥΡΩ ℓ₁ x⁻² ∞") ==
        "$\\Xi$$\\Pi$$\\Upsilon$P$\\Omega$ $\\ell$$_1$ x$^-$$^2$ $\\infty$");
  CHECK(escape_latex("中\u03a2") == "{[}U+4E2D{]}{[}U+03A2{]}");
}

TEST_CASE("a table of many metrics stays one table, with every number in it") {
  const std::string text = latex_table(sheet_of_size(2, 4, 16));
  CHECK(occurrences(text, "\\begin{tabular}") == 1);
  CHECK(occurrences(text, "\\pm") == 2 * 4 * 16);
  CHECK(occurrences(text, "Metric 15 & $0.015 \\pm 0.001$ & $\\mathbf{1.015} \\pm 0.001$ & $2.015") == 1);
}

TEST_CASE("a second column of short text turns with the numbers, and a remark after a number stays text") {
  Sheet sheet = sheet_of_size(1, 3, 16);
  sheet.text_columns = 2;
  for (Sheet::Row& row : sheet.rows) row.cells[1].text = "with the truth";
  sheet.rows[0].cells[2].text = "0.5 ± 0.1 (n = 7)";
  const std::string text = latex_table(sheet);
  CHECK(occurrences(text, "\\begin{tabular}") == 1);
  CHECK(occurrences(text, "$0.5 \\pm 0.1$ (n = 7) &") == 1);
}

TEST_CASE("long headings wrap, and an interval goes below its mean, before columns are cut apart") {
  Sheet sheet = sheet_of_size(1, 4, 16);
  sheet.header[3] = "Average precision, symmetrised, of the edges that change";
  for (Sheet::Row& row : sheet.rows) row.cells[1].text = "1.000 ± 0 [0.541, 1.000]";
  const std::string text = latex_table(sheet);
  CHECK(occurrences(text, "\\begin{tabular}") == 1);
  CHECK(occurrences(text, "0.541, 1.000") == 4);
}

TEST_CASE("a table that fits keeps its rows and its type, and a long one is cut between groups") {
  const std::string text = latex_table(sheet_of_size(6, 20, 2));
  CHECK(occurrences(text, "Method & Metric 0") == 6);
  CHECK(occurrences(text, "Scenario") == 6);
  CHECK(occurrences(text, "{\\setlength") == 1);
}

TEST_CASE("transposing leaves a gap for a row that a group lacks, and keeps rows that read alike") {
  const Sheet turned = transposed(
      {.name = "t",
       .header = {"Method", "AUC", "Bias"},
       .rows = {{"1", {{"a"}, {"1"}, {"NA"}}}, {"2", {{"b"}, {"2"}, {"3"}}}, {"2", {{"b"}, {"4"}, {"5"}}}}});
  CHECK(turned.header == std::vector<std::string>{"", "a", "b", "b"});
  std::string cells;
  for (const Sheet::Row& row : turned.rows) {
    for (const Sheet::Cell& cell : row.cells) cells += cell.text + "|";
  }
  CHECK(cells == "AUC|1|||AUC||2|4|Bias||3|5|");
}

}  // namespace
}  // namespace tvnet
