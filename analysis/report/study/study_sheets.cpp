#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include <set>
#include "analysis/report/study/study_labels.hpp"
#include "analysis/scoring/metric.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

/// Starts tables of rows. They have groups only where there are several scenarios.
class SheetMaker {
 public:
  explicit SheetMaker(const StudyReport& report)
      : labels_(report), by_scenario_(report.scenarios.size() > 1) {
    for (const auto& row : report.rows) {
      if (!row.convergence_warning.empty()) unconverged_.emplace(row.scenario, row.method);
    }
  }

  [[nodiscard]] Sheet sheet(std::string name, std::string caption, std::vector<std::string> header) const {
    header.insert(header.begin(), "Method");
    return {std::move(name), std::move(caption), by_scenario_ ? "Scenario" : "", std::move(header)};
  }
  std::vector<Sheet::Cell>& add_row(Sheet& sheet, int scenario, int method) const {
    const std::string group =
        by_scenario_ ? fmt::format("{}: {}", scenario + 1, labels_.scenario(scenario)) : "";
    return sheet.rows.emplace_back(Sheet::Row{group, {method_cell(scenario, method)}}).cells;
  }
  [[nodiscard]] Sheet::Cell method_cell(int scenario, int method) const {
    return {.text = labels_.method(method), .unconverged = unconverged_.contains({scenario, method})};
  }

 private:
  StudyLabels labels_;
  bool by_scenario_;
  std::set<std::pair<int, int>> unconverged_;
};

/// Those for which some row has a value.
std::vector<std::string> shown_metrics(const StudyReport& report) {
  std::vector<std::string> names;
  for (const auto& row : report.rows) {
    for (const auto& metric : row.metrics) {
      if (std::ranges::count(names, metric.name) == 0) names.push_back(metric.name);
    }
  }
  std::erase_if(names, [&](const std::string& name) {
    return std::ranges::all_of(report.rows,
                               [&](const auto& row) { return std::isnan(row_metric(row, name).mean); });
  });
  return names;
}

/// Marks in the last column the rows that none beats, where the scenario has others that are beaten.
void mark_best(Sheet& sheet, const StudyReport& report, const std::string& metric) {
  std::set<int> decided;
  for (const auto& row : report.rows) {
    if (row_metric(row, metric).beaten_by > 0) decided.insert(row.scenario);
  }
  for (std::size_t i = 0; i < report.rows.size(); ++i) {
    const StudyReport::Metric own = row_metric(report.rows[i], metric);
    sheet.rows[i].cells.back().best =
        decided.contains(report.rows[i].scenario) && own.beaten_by == 0 && !std::isnan(own.mean);
  }
}

/// With the count behind it, where that is not `expected`.
std::string counted_mean(const StudyReport::Metric& metric, int expected) {
  const bool is_fewer = metric.count > 0 && metric.count < expected;
  return mean_and_error(metric) + (is_fewer ? fmt::format(" (n = {})", metric.count) : "");
}

/// Says in a caption where the errors in the cells would mislead.
class UnderstatedErrors {
 public:
  void add(const StudyReport::Metric& metric) {
    if (!error_understates(metric.mean, metric.mcse, metric.interval) || metric.name.starts_with("chosen_"))
      return;
    if (std::ranges::count(labels_, metric_label(metric.name)) == 0)
      labels_.push_back(metric_label(metric.name));
    ++cells_;
  }

  [[nodiscard]] std::string note(std::string_view file) const {
    if (cells_ == 0) return {};
    return fmt::format(
        " In {} ({}), the repetitions are too few or too alike for the error to tell: the 95% interval "
        "reaches beyond three errors. It is in {}, and in brackets where all values were equal.",
        count_of(cells_, "cell"), fmt::join(labels_, "; "), file);
  }

 private:
  std::vector<std::string> labels_;
  std::int64_t cells_ = 0;
};

Sheet summary_sheet(const StudyReport& report, const SheetMaker& maker) {
  Sheet sheet = maker.sheet("summary",
                            "Mean ± Monte Carlo standard error over the repetitions that were scored. The "
                            "best of each scenario is bold, even where its lead is within the error. Two "
                            "methods are judged on the data sets that both scored.",
                            {"Repetitions"});
  const bool any_tuned = std::ranges::any_of(report.rows, [](const auto& row) { return !row.tuned.empty(); });
  if (any_tuned)
    sheet.header.insert(sheet.header.begin() + static_cast<std::ptrdiff_t>(sheet.text_columns++), "Tuned");
  const bool any_failed = std::ranges::any_of(report.rows, [](const auto& row) { return row.failed > 0; });
  if (any_failed) sheet.header.emplace_back("Failed");
  for (const auto& row : report.rows) {
    auto& cells = maker.add_row(sheet, row.scenario, row.method);
    if (any_tuned) cells.push_back({row.tuned.empty() ? "no" : row.tuned});
    cells.push_back({std::to_string(row.repetitions)});
    if (any_failed) cells.push_back({std::to_string(row.failed)});
  }
  for (const std::string& name : shown_metrics(report)) {
    sheet.header.push_back(metric_label(name));
    for (std::size_t i = 0; i < report.rows.size(); ++i)
      sheet.rows[i].cells.push_back(
          {counted_mean(row_metric(report.rows[i], name), report.rows[i].repetitions)});
    mark_best(sheet, report, name);
  }
  UnderstatedErrors understated;
  for (const auto& row : report.rows) {
    for (const auto& metric : row.metrics) understated.add(metric);
  }
  sheet.caption += understated.note("summary.csv");
  return sheet;
}

/// A row per pair and a column per metric.
Sheet comparisons_sheet(const StudyReport& report, const SheetMaker& maker) {
  Sheet sheet =
      maker.sheet("comparisons",
                  "One method's score minus another's on the same data sets: mean ± Monte Carlo standard "
                  "error. A difference of less than two to three times its error may be chance.",
                  {"Minus", "Pairs"});
  sheet.text_columns = 2;
  const std::size_t first_metric = sheet.header.size();
  std::vector<std::string> names;
  UnderstatedErrors understated;
  std::map<std::array<int, 3>, std::size_t> places;
  std::vector<int> pairs;
  for (const auto& pair : report.comparisons) {
    const StudyReport::Metric& difference = pair.difference;
    if (std::isnan(difference.mean)) continue;
    understated.add(difference);
    const std::size_t column = std::ranges::find(names, difference.name) - names.begin();
    if (column == names.size()) {
      names.push_back(difference.name);
      sheet.header.push_back(metric_label(difference.name));
    }
    const auto [place, is_new] =
        places.emplace(std::array{pair.scenario, pair.method, pair.other}, sheet.rows.size());
    if (is_new) {
      auto& cells = maker.add_row(sheet, pair.scenario, pair.method);
      cells.push_back(maker.method_cell(pair.scenario, pair.other));
      cells.push_back({std::to_string(pairs.emplace_back(pair.pairs))});
    }
    auto& cells = sheet.rows[place->second].cells;
    cells.resize(std::max(cells.size(), first_metric + column + 1), {"NA"});
    cells[first_metric + column] = {counted_mean(difference, pairs[place->second])};
  }
  for (Sheet::Row& row : sheet.rows) row.cells.resize(sheet.header.size(), {"NA"});
  if (!report.has_all_comparisons)
    sheet.caption +=
        " Of so many pairs, these are the ones with each scenario's leader or a figure's reference; "
        "comparisons.csv has all.";
  sheet.caption += understated.note("comparisons.csv");
  return sheet;
}

/// The error falls as one over the root of the repetitions. Equal values have none to go by.
double repetitions_for_error(const MeanEstimate& estimate, double error) {
  if (estimate.mcse < least_spread) return static_cast<double>(repetitions_for(estimate, error));
  return std::ceil(static_cast<double>(estimate.count) * std::pow(estimate.mcse / error, 2));
}

Sheet repetitions_sheet(const StudyReport& report) {
  constexpr std::array errors{0.02, 0.01, 0.005, 0.002, 0.001};
  Sheet sheet{
      .name = "repetitions-needed",
      .caption =
          "About so many repetitions would bring every row's Monte Carlo standard error down to the value "
          "in the heading. With target_mcse, a study runs as many as its 95% intervals need, which is "
          "somewhat more.",
      .header = {"Metric", "Largest error now"}};
  for (const double error : errors) sheet.header.push_back(fmt::format("For {}", error));
  for (const std::string& name : shown_metrics(report)) {
    std::vector<MeanEstimate> estimates;
    double largest = 0;
    for (const auto& row : report.rows) {
      const StudyReport::Metric metric = row_metric(row, name);
      if (std::isnan(metric.mcse)) continue;
      estimates.push_back({metric.mean, metric.mcse, metric.count, measure_range(name)});
      largest = std::max(largest, metric.mcse);
    }
    if (estimates.empty() || name.starts_with("chosen_")) continue;
    const std::string now =
        largest < 0.00005 ? fmt::format("{:.1g}", largest) : fmt::format("{:.4f}", largest);
    auto& cells = sheet.rows.emplace_back(Sheet::Row{"", {{metric_label(name)}, {now}}}).cells;
    for (const double error : errors) {
      double needed = 2;
      for (const MeanEstimate& estimate : estimates)
        needed = std::max(needed, repetitions_for_error(estimate, error));
      cells.push_back({fmt::format("{:.0f}", needed)});
    }
  }
  return sheet;
}

std::string diagnostic_text(const Value& value) {
  const auto* number = std::get_if<double>(&value);
  if (number == nullptr) return to_text(value);
  if (std::isnan(*number)) return "NA";
  const bool is_whole = std::abs(*number) >= 100 || *number == std::round(*number);
  return fmt::format("{:.{}f}", *number, is_whole ? 0 : std::abs(*number) >= 10 ? 1 : 3);
}

Sheet convergence_sheet(const StudyReport& report, const SheetMaker& maker) {
  std::vector<const ReportEntries*> lists;
  lists.reserve(report.rows.size());
  for (const auto& row : report.rows) lists.push_back(&row.convergence);
  const std::vector<std::string> keys = entry_keys(lists);
  Sheet sheet =
      maker.sheet("convergence",
                  "From a sample of the coefficients' chains. ESS is the effective sample size; R-hat is "
                  "near 1 once chains have converged.",
                  keys);
  const bool warned =
      std::ranges::any_of(report.rows, [](const auto& row) { return !row.convergence_warning.empty(); });
  if (warned)
    sheet.header.insert(sheet.header.begin() + static_cast<std::ptrdiff_t>(sheet.text_columns++), "Warning");
  for (const auto& row : report.rows) {
    if (row.convergence.empty()) continue;
    auto& cells = maker.add_row(sheet, row.scenario, row.method);
    if (warned) cells.push_back({row.convergence_warning});
    for (const std::string& key : keys) cells.push_back({diagnostic_text(entry_value(row.convergence, key))});
  }
  return sheet;
}

std::string verdict_text(const StudyReport::Expectation& expectation) {
  if (!expectation.held) return "Not judged yet";
  if (*expectation.held) return expectation.known_not_to_hold ? "Held, though marked as not holding" : "Held";
  return expectation.known_not_to_hold ? "Did not hold, as is known" : "DID NOT HOLD";
}

Sheet expectations_sheet(const StudyReport& report) {
  Sheet sheet{.name = "expectations", .header = {"Claim", "Verdict", "Rule", "Observed"}, .text_columns = 4};
  for (const auto& expectation : report.expectations) {
    const std::string verdict =
        verdict_text(expectation) + (expectation.within_error ? " (within Monte Carlo error)" : "");
    sheet.rows.push_back({"", {{expectation.claim}, {verdict}, {expectation.rule}, {expectation.observed}}});
  }
  return sheet;
}

/// Three digits of the mean, or more to show the error.
std::string seconds_text(const StudyReport::Metric& seconds) {
  const double finest = seconds.mcse > 0 ? std::min(seconds.mean / 100, seconds.mcse) : seconds.mean / 100;
  const int decimals = std::clamp(-static_cast<int>(std::floor(std::log10(finest))), 0, 12);
  const std::string mean = fmt::format("{:.{}f}", seconds.mean, decimals);
  return std::isnan(seconds.mcse) ? mean : fmt::format("{} ± {:.{}f}", mean, seconds.mcse, decimals);
}

Sheet timings_sheet(const StudyReport& report, const SheetMaker& maker) {
  Sheet sheet =
      maker.sheet("timings",
                  "Time by the clock for one data set on one thread: mean ± standard error. It depends on "
                  "the machine and on what else ran. The fastest of each scenario is bold.",
                  {"Seconds per fit", "Times the fastest"});
  std::vector<StudyReport::Metric StudyReport::Row::*> further;
  for (const auto& [heading, member] : {std::pair{"CPU seconds per fit", &StudyReport::Row::cpu_seconds},
                                        {"ESS", &StudyReport::Row::ess},
                                        {"ESS per CPU second", &StudyReport::Row::ess_per_cpu_second}}) {
    if (std::ranges::none_of(
            report.rows, [](const StudyReport::Metric& it) { return it.mean > 0; }, member))
      continue;
    sheet.header.emplace_back(heading);
    further.push_back(member);
  }
  if (sheet.header.back() == "ESS per CPU second")
    sheet.caption +=
        " ESS is the mean effective sample size of a coefficient, and its rate counts the CPU time of one "
        "target.";
  std::map<int, double> fastest;
  for (const auto& row : report.rows) {
    if (!(row.seconds.mean > 0)) continue;
    double& least = fastest.try_emplace(row.scenario, row.seconds.mean).first->second;
    least = std::min(least, row.seconds.mean);
  }
  for (const auto& row : report.rows) {
    if (!(row.seconds.mean > 0)) continue;
    auto& cells = maker.add_row(sheet, row.scenario, row.method);
    cells.push_back({seconds_text(row.seconds), row.seconds.mean == fastest[row.scenario]});
    cells.push_back({fmt::format("{:.1f}", row.seconds.mean / fastest[row.scenario])});
    for (const auto member : further)
      cells.push_back({(row.*member).mean > 0 ? seconds_text(row.*member) : ""});
  }
  return sheet;
}

}  // namespace

std::vector<Sheet> study_sheets(const StudyReport& report) {
  const SheetMaker maker(report);
  std::vector<Sheet> sheets{summary_sheet(report, maker), comparisons_sheet(report, maker),
                            repetitions_sheet(report),    convergence_sheet(report, maker),
                            expectations_sheet(report),   timings_sheet(report, maker)};
  std::erase_if(sheets, [](const Sheet& sheet) { return sheet.rows.empty(); });
  sheets.insert(sheets.end(), report.chosen_tables.begin(), report.chosen_tables.end());
  return sheets;
}

}  // namespace tvnet
