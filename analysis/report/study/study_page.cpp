#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "analysis/report/html/markup.hpp"
#include "analysis/report/html/page.hpp"
#include "analysis/report/study/study_design.hpp"
#include "analysis/report/study/study_findings.hpp"
#include "analysis/report/study/study_labels.hpp"

namespace tvnet {
namespace {

constexpr std::size_t most_table_rows = 3000;
/// So many fit side by side in 1,400 pixels.
constexpr std::size_t most_number_columns = 12;
constexpr std::size_t most_listed_failures = 100;

std::string note_paragraph(std::string_view text) { return html_element("p", text, "note") + '\n'; }

/// The columns of text, and those of numbers from `first` up to `end`. Rows with none of these are left out.
std::string sheet_part_markup(const Sheet& sheet, std::size_t first, std::size_t end) {
  const auto is_shown = [&](std::size_t i) { return i < sheet.text_columns || (i >= first && i < end); };
  std::string markup =
      fmt::format("<div class=\"sheet\" id=\"{}{}\"><table>\n<thead><tr>", escape_html(sheet.name),
                  first == sheet.text_columns ? "" : fmt::format("-{}", first));
  if (!sheet.group_header.empty()) markup += html_element("th", sheet.group_header);
  for (std::size_t i = 0; i < end; ++i) {
    if (is_shown(i)) markup += html_element("th", sheet.header[i], i < sheet.text_columns ? "" : "number");
  }
  markup += "</tr></thead>\n<tbody>\n";
  for (const Sheet::Row& row : std::span(sheet.rows).first(std::min(sheet.rows.size(), most_table_rows))) {
    std::string cells = sheet.group_header.empty() ? "" : html_element("td", row.group, "group");
    bool has_value = first == sheet.text_columns;
    for (std::size_t i = 0; i < end; ++i) {
      if (!is_shown(i)) continue;
      const auto& [text, best, unconverged] = row.cells[i];
      has_value = has_value || (i >= first && text != "NA");
      const char* style = i < sheet.text_columns ? "text"
                          : best                 ? "number best"
                          : text == "NA"         ? "number missing"
                                                 : "number";
      cells += fmt::format("<td class=\"{}\">{}{}</td>", style, escape_html(text),
                           unconverged ? " <mark>not converged</mark>" : "");
    }
    if (has_value) markup += "<tr>" + cells + "</tr>\n";
  }
  return markup + "</tbody></table></div>\n";
}

std::string sheet_markup(const Sheet& sheet) {
  if (sheet.rows.empty()) return {};
  std::string markup = sheet.caption.empty() ? "" : note_paragraph(sheet.caption);
  const std::size_t columns = sheet.header.size();
  std::size_t first = sheet.text_columns;
  do {
    // A last column alone would look lost.
    const std::size_t end =
        columns <= first + most_number_columns + 1 ? columns : first + most_number_columns;
    markup += sheet_part_markup(sheet, first, end);
    first = end;
  } while (first < columns);
  if (sheet.rows.size() <= most_table_rows) return markup;
  return markup + note_paragraph(fmt::format("The first {} of {} rows. The CSV files have all.",
                                             most_table_rows, sheet.rows.size()));
}

/// Empty if the study has no such table.
HtmlSection sheet_section(std::string heading, const std::vector<Sheet>& sheets, const std::string& name) {
  const auto sheet = std::ranges::find(sheets, name, &Sheet::name);
  return {std::move(heading),
          sheet == sheets.end() ? "" : sheet_markup(*sheet),
          {name + ".csv", "tables/" + name + ".tex", "tables/" + name + ".md"}};
}

HtmlSection results_section(const StudyReport& report, const std::vector<Sheet>& sheets) {
  HtmlSection section = sheet_section("Results", sheets, "summary");
  if (section.markup.empty()) return section;
  section.markup = html_list(study_findings(report)) + sheet_markup(leaders_sheet(report)) + section.markup;
  section.files.emplace_back("repetitions.csv");
  std::vector<std::string> unshown{"timings", "readings"};
  for (const Sheet& sheet : report.chosen_tables) unshown.push_back(sheet.name);
  for (const std::string& name : unshown)
    section.files.insert(section.files.end(), {"tables/" + name + ".tex", "tables/" + name + ".md"});
  return section;
}

std::int64_t failed_fits(const StudyReport& report) {
  std::int64_t failed = 0;
  for (const auto& row : report.rows) failed += row.failed;
  return failed;
}

std::string failures_section(const StudyReport& report) {
  if (report.rows.empty()) return {};
  const std::int64_t failed = failed_fits(report);
  if (failed == 0) return html_element("p", "No fit failed.");
  const StudyLabels labels(report);
  const std::size_t listed = std::min(report.failures.size(), most_listed_failures);
  std::string markup = html_element(
      "p", fmt::format("Failed fits: {}, of which {} listed here. None was drawn again or scored.", failed,
                       listed));
  for (std::size_t i = 0; i < listed; ++i) {
    const auto& failure = report.failures[i];
    markup +=
        html_element("p", fmt::format("Scenario {}, repetition {}, method {}: {}", failure.scenario + 1,
                                      failure.repetition, labels.method(failure.method), failure.message));
    if (!failure.replay.empty()) markup += html_element("pre", failure.replay) + '\n';
  }
  return markup;
}

std::string study_lead(const StudyReport& report) {
  std::string markup = report.description.empty() ? "" : html_element("p", report.description);
  const auto warn = [&](const std::string& text) { markup += html_element("p", text, "warning") + '\n'; };
  if (report.fits_ended < report.fits_planned) {
    warn(fmt::format("This run is partial: {} of {} fits have ended, and the results rest on those alone.",
                     report.fits_ended, report.fits_planned));
  }
  if (const std::int64_t failed = failed_fits(report); failed > 0) {
    warn(fmt::format("{} of {} fits failed, and the means leave them out. See Failures.", failed,
                     report.fits_ended));
  }
  const auto warned =
      std::ranges::count_if(report.rows, [](const auto& row) { return !row.convergence_warning.empty(); });
  if (warned > 0) {
    warn(fmt::format(
        "The chains may not have converged in {} of the {} rows that have chains. {} Those rows are marked, "
        "and their scores may change with more sweeps. See Convergence.",
        warned, std::ranges::count_if(report.rows, [](const auto& row) { return !row.convergence.empty(); }),
        report.convergence_limits));
  }
  const auto broken = std::ranges::count_if(report.expectations, [](const auto& expectation) {
    return expectation.held == false && !expectation.known_not_to_hold;
  });
  if (broken > 0)
    warn(fmt::format("{} of {} expectations did not hold.", broken, report.expectations.size()));
  for (const std::string& notice : report.notices) markup += html_element("p", notice, "notice") + '\n';
  return markup;
}

}  // namespace

std::string study_page(const StudyReport& report, const std::vector<DrawnFigure>& figures,
                       const FileCheck& has_file) {
  const std::vector<Sheet> sheets = study_sheets(report);
  return html_page({.title = report.name,
                    .lead_markup = study_lead(report),
                    .sections = {results_section(report, sheets),
                                 sheet_section("Expectations", sheets, "expectations"),
                                 {"Figures", html_figures(figures)},
                                 sheet_section("Paired comparisons", sheets, "comparisons"),
                                 sheet_section("Repetitions needed", sheets, "repetitions-needed"),
                                 sheet_section("Convergence", sheets, "convergence"),
                                 {"Failures", failures_section(report), {"failures.csv"}},
                                 {"Design", study_design_markup(report)}},
                    .has_file = has_file,
                    .style = "study/style.css"});
}

}  // namespace tvnet
