#include "experiments/jobs/study/console.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "experiments/jobs/study/chain_health.hpp"
#include "experiments/jobs/study/readings.hpp"
#include "experiments/jobs/study/target_error.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

constexpr std::size_t max_examples = 3;
constexpr const char* interval_note =
    "\nIn brackets is the 95% interval, where the repetitions are too few or too alike for the standard "
    "error to tell.\n";

std::string means_text(const Design& design, const StudySummary& summary) {
  std::vector<std::vector<std::string>> lines = grid_lines(design);
  const std::vector<std::string> names = measures(design);
  lines.front().insert(lines.front().end(), {"repetitions", "failed"});
  std::ranges::copy(names, std::back_inserter(lines.front()));
  bool any_interval = false;
  for (std::size_t row = 0; row < summary.rows.size(); ++row) {
    const RowSummary& result = summary.rows[row];
    std::vector<std::string>& line = lines[row + 1];
    line.push_back(std::to_string(result.scored));
    line.push_back(summary.failed > 0 ? std::to_string(result.failed) : "");
    for (std::size_t i = 0; i < names.size(); ++i) {
      const MeanEstimate& estimate = result.measures[i];
      const bool is_metric = i < design.metrics.size();
      const Interval interval = is_metric ? mean_interval(estimate) : Interval();
      line.push_back(is_metric || estimate.mean > 0 ? estimate_text(estimate.mean, estimate.mcse, interval)
                                                    : "");
      if (estimate.count > 0 && estimate.count < result.scored && !line.back().empty())
        line.back() += fmt::format(" (n = {})", estimate.count);
      any_interval = any_interval || error_understates(estimate.mean, estimate.mcse, interval);
    }
  }
  return aligned_table(lines) + (any_interval ? interval_note : "");
}

std::string convergence_text(const Design& design, const StudySummary& summary) {
  std::string text;
  std::size_t count = 0;
  for (std::size_t row = 0; row < summary.rows.size(); ++row) {
    const std::string warning = chain_health(summary.rows[row].traces).warning;
    if (warning.empty() || ++count > max_examples) continue;
    text += fmt::format("For {}, {}.\n", describe(design, design.rows[row]), warning);
  }
  if (count > max_examples)
    text += fmt::format("So too in {} more; see convergence.csv.\n", count - max_examples);
  return text;
}

}  // namespace

std::vector<std::vector<std::string>> grid_lines(const Design& design) {
  std::vector<std::string> keys = varying_scenario_keys(design);
  keys.insert(keys.begin(), "scenario");
  keys.emplace_back("method");
  std::vector<std::vector<std::string>> lines{keys};
  lines.front().emplace_back("setting");
  for (const Design::Row& row : design.rows) {
    std::vector<std::string>& line = lines.emplace_back();
    for (const std::string& key : keys) line.push_back(to_text(row_value(design, row, key)));
    const Design::Method& method = design.methods[row.method];
    line.push_back(method.candidates.empty() ? method.setting
                                             : "selected " + fitted_setting(design, row).setting);
  }
  return lines;
}

std::string results_text(const Design& design, const StudySummary& summary) {
  std::string notes = convergence_text(design, summary);
  for (const std::string& sentence : summary.notes) notes += sentence + "\n";
  for (const std::string& sentence : summary.warnings) notes += sentence + "\n";
  for (const std::string& sentence : target_error_notes(design, summary)) notes += sentence + "\n";
  for (const std::string& sentence : shortfalls(summary)) notes += sentence + "\n";
  for (std::size_t i = 0; i < std::min(summary.failures.size(), max_examples); ++i) {
    const FailedFit& failure = summary.failures[i];
    notes +=
        fmt::format("  {}, repetition {}: {}\n    replay: {}\n", describe(design, design.rows[failure.row]),
                    failure.repetition, failure.message, failure.replay);
  }
  return means_text(design, summary) + (notes.empty() ? "" : "\n") + notes;
}

std::string verdicts_text(const std::vector<ClaimVerdict>& verdicts) {
  constexpr std::size_t max_exceptions = 10;
  std::string text;
  for (const ClaimVerdict& verdict : verdicts) {
    text += fmt::format("[{}] {}{}\n    expected: {}\n    found: {}\n", verdict.outcome(),
                        verdict.expectation.claim,
                        verdict.doubts.empty() ? "" : " (within Monte Carlo error of the bound)",
                        verdict.rule, verdict.observed);
    const std::vector<std::string>& rows = verdict.acceptable() ? verdict.doubts : verdict.exceptions;
    for (std::size_t i = 0; i < std::min(rows.size(), max_exceptions); ++i) text += "      " + rows[i] + "\n";
    if (rows.size() > max_exceptions)
      text += fmt::format("      and {} more\n", rows.size() - max_exceptions);
  }
  return text + readings_text(verdicts);
}

}  // namespace tvnet
