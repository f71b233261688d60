#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "analysis/report/html/markup.hpp"
#include "analysis/report/html/page.hpp"
#include "analysis/report/study/study_design.hpp"
#include "analysis/report/study/study_labels.hpp"

namespace tvnet {
namespace {

constexpr std::size_t most_table_rows = 3000;
constexpr std::size_t most_listed_failures = 100;

std::string note_paragraph(std::string_view text) { return html_element("p", text, "note") + '\n'; }

std::string limited_table(HtmlTable table) {
  const std::size_t rows = table.rows.size();
  if (rows <= most_table_rows) return html_table(table);
  table.rows.resize(most_table_rows);
  return html_table(table) + note_paragraph(fmt::format("The first {} of {} rows. The CSV files have all.",
                                                        most_table_rows, rows));
}

/// With enough decimals for the error not to read as 0.
std::string estimate_text(const StudyReport::Metric& metric) {
  if (std::isnan(metric.mean)) return "NA";
  if (std::isnan(metric.mcse)) return fmt::format("{:.3f}", metric.mean);
  const int decimals = metric.mcse > 0 && metric.mcse < 0.00095 ? 4 : 3;
  return fmt::format("{0:.{2}f} ± {1:.{2}f}", metric.mean, metric.mcse, decimals);
}

/// The first columns of every table of rows. The scenario's is left out where there is only one.
class RowHeads {
 public:
  explicit RowHeads(const StudyReport& report) : labels_(report), by_scenario_(report.scenarios.size() > 1) {}

  [[nodiscard]] std::vector<std::string> header(const std::vector<std::string>& rest) const {
    return joined("Scenario", "Method", rest);
  }
  [[nodiscard]] std::vector<std::string> row(int scenario, int method,
                                             const std::vector<std::string>& rest) const {
    return joined(fmt::format("{}: {}", scenario + 1, labels_.scenario(scenario)), labels_.method(method),
                  rest);
  }
  [[nodiscard]] const StudyLabels& labels() const { return labels_; }

 private:
  [[nodiscard]] std::vector<std::string> joined(const std::string& scenario, const std::string& method,
                                                std::vector<std::string> rest) const {
    rest.insert(rest.begin(), method);
    if (by_scenario_) rest.insert(rest.begin(), scenario);
    return rest;
  }

  StudyLabels labels_;
  bool by_scenario_;
};

std::string results_section(const StudyReport& report, const RowHeads& heads) {
  if (report.rows.empty()) return {};
  std::vector<std::string> names;
  HtmlTable table{heads.header({"Repetitions", "Failed"})};
  for (const auto& row : report.rows) {
    for (const auto& metric : row.metrics) {
      if (std::isnan(metric.mean) || std::ranges::find(names, metric.name) != names.end()) continue;
      names.push_back(metric.name);
      table.header.push_back(metric_label(metric.name));
    }
  }
  for (const auto& row : report.rows) {
    auto& cells = table.rows.emplace_back(
        heads.row(row.scenario, row.method, {std::to_string(row.repetitions), std::to_string(row.failed)}));
    for (const std::string& name : names) cells.push_back(estimate_text(row_metric(row, name)));
  }
  return note_paragraph("Mean ± Monte Carlo standard error over the repetitions that were scored.") +
         limited_table(table);
}

/// A row per pair and a column per metric.
std::string comparisons_section(const StudyReport& report, const RowHeads& heads) {
  HtmlTable table{heads.header({"Minus", "Pairs"})};
  const std::size_t first_metric = table.header.size();
  std::vector<std::string> names;
  std::map<std::array<int, 3>, std::size_t> places;
  for (const auto& pair : report.comparisons) {
    const StudyReport::Metric& difference = pair.difference;
    if (std::isnan(difference.mean)) continue;
    const std::size_t column = std::ranges::find(names, difference.name) - names.begin();
    if (column == names.size()) {
      names.push_back(difference.name);
      table.header.push_back(metric_label(difference.name));
    }
    const auto [place, is_new] =
        places.emplace(std::array{pair.scenario, pair.method, pair.other}, table.rows.size());
    if (is_new) {
      table.rows.push_back(heads.row(pair.scenario, pair.method,
                                     {heads.labels().method(pair.other), std::to_string(pair.pairs)}));
    }
    auto& cells = table.rows[place->second];
    cells.resize(std::max(cells.size(), first_metric + column + 1), "NA");
    cells[first_metric + column] = estimate_text(difference);
  }
  if (table.rows.empty()) return {};
  for (auto& cells : table.rows) cells.resize(table.header.size(), "NA");
  return note_paragraph(
             "One method's score minus another's on the same data sets: mean ± Monte Carlo standard error. A "
             "difference of less than about twice its error may be chance.") +
         limited_table(table);
}

std::string diagnostic_text(const Value& value) {
  const auto* number = std::get_if<double>(&value);
  if (number == nullptr) return to_text(value);
  if (std::isnan(*number)) return "NA";
  const bool is_whole = std::abs(*number) >= 100 || *number == std::round(*number);
  return fmt::format("{:.{}f}", *number, is_whole ? 0 : std::abs(*number) >= 10 ? 1 : 3);
}

std::string convergence_section(const StudyReport& report, const RowHeads& heads) {
  std::vector<const ReportEntries*> lists;
  lists.reserve(report.rows.size());
  for (const auto& row : report.rows) lists.push_back(&row.convergence);
  const std::vector<std::string> keys = entry_keys(lists);
  if (keys.empty()) return {};
  const auto warned =
      std::ranges::count_if(report.rows, [](const auto& row) { return !row.convergence_warning.empty(); });
  HtmlTable table{heads.header(keys)};
  if (warned > 0) table.header.emplace_back("Warning");
  for (const auto& row : report.rows) {
    if (row.convergence.empty()) continue;
    auto& cells = table.rows.emplace_back(heads.row(row.scenario, row.method, {}));
    for (const std::string& key : keys) cells.push_back(diagnostic_text(entry_value(row.convergence, key)));
    if (warned > 0) cells.push_back(row.convergence_warning);
  }
  const std::string warning = fmt::format(
      "The chains may not have converged in {} of {} rows. Their scores may change with more sweeps.", warned,
      table.rows.size());
  return (warned > 0 ? html_element("p", warning, "warning") : "") +
         note_paragraph(
             "From a sample of the coefficients' chains. ESS is the effective sample size; R-hat is near 1 "
             "once "
             "chains have converged.") +
         limited_table(table);
}

std::int64_t failed_fits(const StudyReport& report) {
  std::int64_t failed = 0;
  for (const auto& row : report.rows) failed += row.failed;
  return failed;
}

std::string failures_section(const StudyReport& report, const RowHeads& heads) {
  if (report.rows.empty()) return {};
  const std::int64_t failed = failed_fits(report);
  if (failed == 0) return html_element("p", "No fit failed.");
  const std::size_t listed = std::min(report.failures.size(), most_listed_failures);
  std::string markup = html_element(
      "p", fmt::format("Failed fits: {}, of which {} listed here. None was drawn again or scored.", failed,
                       listed));
  for (std::size_t i = 0; i < listed; ++i) {
    const auto& failure = report.failures[i];
    markup += html_element(
        "p", fmt::format("Scenario {}, repetition {}, method {}: {}", failure.scenario + 1,
                         failure.repetition, heads.labels().method(failure.method), failure.message));
    if (!failure.replay.empty()) markup += html_element("pre", failure.replay) + '\n';
  }
  return markup;
}

std::string verdict_text(const StudyReport::Expectation& expectation) {
  if (!expectation.held) return "Not judged yet";
  if (*expectation.held) return expectation.known_not_to_hold ? "Held, though marked as not holding" : "Held";
  return expectation.known_not_to_hold ? "Did not hold, as is known" : "DID NOT HOLD";
}

std::string expectations_section(const StudyReport& report) {
  if (report.expectations.empty()) return {};
  HtmlTable table{{"Claim", "Verdict", "Rule", "Observed"}};
  for (const auto& expectation : report.expectations) {
    table.rows.push_back(
        {expectation.claim, verdict_text(expectation), expectation.rule, expectation.observed});
  }
  return html_table(table);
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
  const RowHeads heads(report);
  std::string pictures = html_figures(figures);
  if (!figures.empty())
    pictures += note_paragraph("The folder figures has each as SVG and PDF, with its data as CSV.");
  return html_page({.title = report.name,
                    .lead_markup = study_lead(report),
                    .sections = {{"Design", study_design_markup(report)},
                                 {"Expectations", expectations_section(report)},
                                 {"Figures", pictures},
                                 {"Results", results_section(report, heads)},
                                 {"Paired comparisons", comparisons_section(report, heads)},
                                 {"Convergence", convergence_section(report, heads)},
                                 {"Failures", failures_section(report, heads)}}});
}

}  // namespace tvnet
