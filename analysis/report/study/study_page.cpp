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
  std::string markup = "<div class=\"table sheet\"><table>\n<thead><tr>";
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
      const auto& [text, best] = row.cells[i];
      has_value = has_value || (i >= first && text != "NA");
      cells += html_element("td", text,
                            i < sheet.text_columns ? "text"
                            : best                 ? "number best"
                            : text == "NA"         ? "number missing"
                                                   : "number");
    }
    if (has_value) markup += "<tr>" + cells + "</tr>\n";
  }
  return markup + "</tbody></table></div>\n";
}

/// Empty if the study has no such table. The page's script makes it sortable.
std::string sheet_markup(const std::vector<Sheet>& sheets, std::string_view name) {
  const auto sheet = std::ranges::find(sheets, name, &Sheet::name);
  if (sheet == sheets.end()) return {};
  std::string markup = sheet->caption.empty() ? "" : note_paragraph(sheet->caption);
  const std::size_t columns = sheet->header.size();
  std::size_t first = sheet->text_columns;
  do {
    // A last column alone would look lost.
    const std::size_t end =
        columns <= first + most_number_columns + 1 ? columns : first + most_number_columns;
    markup += sheet_part_markup(*sheet, first, end);
    first = end;
  } while (first < columns);
  if (sheet->rows.size() <= most_table_rows) return markup;
  return markup + note_paragraph(fmt::format("The first {} of {} rows. The CSV files have all.",
                                             most_table_rows, sheet->rows.size()));
}

std::string convergence_warning(const StudyReport& report) {
  const auto warned =
      std::ranges::count_if(report.rows, [](const auto& row) { return !row.convergence_warning.empty(); });
  const auto sampled =
      std::ranges::count_if(report.rows, [](const auto& row) { return !row.convergence.empty(); });
  if (warned == 0) return {};
  return html_element(
      "p",
      fmt::format(
          "The chains may not have converged in {} of {} rows. Their scores may change with more sweeps.",
          warned, sampled),
      "warning");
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
  const auto broken = std::ranges::count_if(report.expectations, [](const auto& expectation) {
    return expectation.held == false && !expectation.known_not_to_hold;
  });
  if (broken > 0)
    warn(fmt::format("{} of {} expectations did not hold.", broken, report.expectations.size()));
  for (const std::string& notice : report.notices) markup += html_element("p", notice, "notice") + '\n';
  return markup;
}

}  // namespace

std::string study_page(const StudyReport& report, const std::vector<DrawnFigure>& figures) {
  const std::vector<Sheet> sheets = study_sheets(report);
  std::string results = sheet_markup(sheets, "summary");
  if (!results.empty()) {
    results = html_list(study_findings(report)) + results +
              note_paragraph(
                  "A heading sorts by its column. The folder tables has each table, and the timings, as "
                  "LaTeX and Markdown.");
  }
  std::string pictures = html_figures(figures);
  if (!figures.empty())
    pictures += note_paragraph("The folder figures has each as SVG and PDF, with its data as CSV.");
  return html_page(
      {.title = report.name,
       .lead_markup =
           study_lead(report) + fmt::format("<script>\n{}</script>\n", page_asset("study/sheets.js")),
       .sections = {{"Results", results},
                    {"Expectations", sheet_markup(sheets, "expectations")},
                    {"Figures", pictures},
                    {"Paired comparisons", sheet_markup(sheets, "comparisons")},
                    {"Repetitions needed", sheet_markup(sheets, "repetitions-needed")},
                    {"Convergence", convergence_warning(report) + sheet_markup(sheets, "convergence")},
                    {"Failures", failures_section(report)},
                    {"Design", study_design_markup(report)}},
       .style = "study/style.css"});
}

}  // namespace tvnet
