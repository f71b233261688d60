#include "experiments/jobs/study/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "experiments/jobs/study/config/selection.hpp"
#include "experiments/jobs/study/findings.hpp"

namespace tvnet {
namespace {

std::string rule_text(const Expectation& expectation) {
  std::string rule = (expectation.best ? "best " : "") + expectation.metric;
  if (!expectation.where.empty()) rule += " where " + describe(expectation.where);
  if (!expectation.versus.empty()) {
    rule += fmt::format(", minus {} where {},", expectation.best ? "the best" : "that",
                        describe(expectation.versus));
  }
  const std::string margin =
      expectation.errors > 0
          ? fmt::format(", by {} standard error{}", expectation.errors, expectation.errors == 1 ? "" : "s")
          : "";
  if (std::isinf(expectation.max)) return fmt::format("{} is at least {}{}", rule, expectation.min, margin);
  if (std::isinf(expectation.min)) return fmt::format("{} is at most {}{}", rule, expectation.max, margin);
  return fmt::format("{} is from {} to {}{}", rule, expectation.min, expectation.max, margin);
}

std::string finding_text(const Finding& finding) {
  const double mean = finding.estimate.mean;
  const double error = finding.estimate.mcse;
  return estimate_text(mean, error, finding.interval()) +
         (std::isnan(error) && !std::isnan(mean) ? " ± NA" : "");
}

std::string observed_text(std::vector<Finding> findings) {
  std::erase_if(findings, [](const Finding& finding) { return std::isnan(finding.estimate.mean); });
  if (findings.empty()) return "nothing";
  if (findings.size() == 1) return finding_text(findings.front());
  const auto [low, high] =
      std::ranges::minmax(findings, {}, [](const Finding& it) { return it.estimate.mean; });
  return fmt::format("{} to {} in {} {}", finding_text(low), finding_text(high), findings.size(),
                     low.rival ? "comparisons" : "rows");
}

ClaimVerdict judge_findings(const Design& design, const Expectation& expectation,
                            const std::vector<Finding>& findings) {
  ClaimVerdict verdict{expectation, rule_text(expectation), observed_text(findings)};
  bool clearly_broken = false;
  for (const Finding& finding : findings) {
    const double value = finding.estimate.mean;
    const Interval demanded =
        expectation.errors > 0 ? finding.interval(tail_beyond(expectation.errors)) : Interval{value, value};
    const bool holds = demanded.lower >= expectation.min && demanded.upper <= expectation.max;
    const Interval likely = finding.interval();
    const auto is_inside = [&](double bound) { return likely.lower < bound && bound < likely.upper; };
    const bool is_close = is_inside(expectation.min) || is_inside(expectation.max);
    if (holds && !is_close) continue;
    const std::string rival = finding.rival ? " minus " + describe(design, design.rows[*finding.rival]) : "";
    const std::string text =
        fmt::format("{}{}: {}", describe(design, design.rows[finding.row]), rival, finding_text(finding));
    if (is_close) verdict.doubts.push_back(text);
    if (holds) continue;
    verdict.exceptions.push_back(text);
    if (!std::isnan(value)) verdict.held = false;
    clearly_broken = clearly_broken || !is_close;
  }
  if (clearly_broken) verdict.doubts.clear();
  if (!findings.empty() && verdict.exceptions.empty()) verdict.held = true;
  return verdict;
}

std::vector<ReadingVerdict> judge_readings(const Design& design, const Expectation& expectation,
                                           const std::vector<Finding>& findings) {
  if (expectation.readings.empty()) return {};
  std::vector<ReadingVerdict> readings;
  std::vector<std::vector<Finding>> shares;
  for (const Finding& finding : findings) {
    std::vector<Value> values;
    values.reserve(expectation.readings.size());
    for (const std::string& key : expectation.readings)
      values.push_back(row_value(design, design.rows[finding.row], key));
    const auto place = std::ranges::find(readings, values, &ReadingVerdict::values) - readings.begin();
    if (place == std::ssize(readings)) {
      readings.push_back({values});
      shares.emplace_back();
    }
    shares[place].push_back(finding);
    readings[place].lowest = std::fmin(readings[place].lowest, finding.estimate.mean);
    readings[place].highest = std::fmax(readings[place].highest, finding.estimate.mean);
  }
  for (std::size_t i = 0; i < readings.size(); ++i) {
    const ClaimVerdict own = judge_findings(design, expectation, shares[i]);
    readings[i].held = own.held;
    readings[i].within_error = !own.doubts.empty();
  }
  return readings;
}

}  // namespace

std::string ClaimVerdict::outcome() const {
  if (!held) return "no value";
  if (*held) return expectation.known_to_fail ? "held, though marked as known to fail" : "held";
  return expectation.known_to_fail ? "not held, as known" : "not held";
}

std::vector<ClaimVerdict> judge_expectations(const Design& design, const StudySummary& summary) {
  std::vector<ClaimVerdict> verdicts;
  verdicts.reserve(design.expectations.size());
  for (const Expectation& expectation : design.expectations) {
    const std::vector<Finding> findings = findings_of(design, summary, expectation);
    verdicts.push_back(judge_findings(design, expectation, findings));
    verdicts.back().readings = judge_readings(design, expectation, findings);
  }
  return verdicts;
}

}  // namespace tvnet
