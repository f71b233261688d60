#include "experiments/jobs/study/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "analysis/scoring/metric.hpp"
#include "experiments/jobs/study/config/selection.hpp"

namespace tvnet {
namespace {

/// One number that an expectation bounds: a row's mean, or its lead over a rival.
struct Finding {
  MeanEstimate estimate;
  int row = 0;
  std::optional<int> rival{};
  /// The two means, of a lead that is not paired.
  std::optional<std::pair<MeanEstimate, MeanEstimate>> apart{};

  [[nodiscard]] Interval interval(double tail = usual_tail) const {
    return apart ? difference_interval(apart->first, apart->second, tail) : mean_interval(estimate, tail);
  }
};

class Judge {
 public:
  Judge(const Design& design, const StudySummary& summary, const Expectation& expectation)
      : design_(design), summary_(summary), expectation_(expectation) {
    const std::vector<std::string> names = measures(design);
    measure_ = static_cast<int>(std::ranges::find(names, expectation.metric) - names.begin());
  }

  [[nodiscard]] std::vector<Finding> findings() const {
    std::vector<Finding> found;
    for (const int row : narrowed(matching_rows(design_, expectation_.where))) {
      if (expectation_.versus.empty()) {
        found.push_back({estimate(row), row});
        continue;
      }
      for (const int rival : narrowed(rival_rows(design_, row, expectation_.versus))) {
        found.push_back(lead(row, rival));
      }
    }
    return found;
  }

 private:
  [[nodiscard]] const MeanEstimate& estimate(int row) const {
    return summary_.rows[row].measures.at(measure_);
  }

  /// With `best`, one row per scenario.
  [[nodiscard]] std::vector<int> narrowed(const std::vector<int>& rows) const {
    if (!expectation_.best) return rows;
    const double sign = find_metric(expectation_.metric)->better == Better::lower ? -1 : 1;
    std::vector<int> best;
    for (const int row : rows) {
      if (best.empty() || design_.rows[best.back()].scenario != design_.rows[row].scenario)
        best.push_back(row);
      const double so_far = estimate(best.back()).mean;
      if (std::isnan(so_far) || sign * estimate(row).mean > sign * so_far) best.back() = row;
    }
    return best;
  }

  /// Paired where the rows share their data, and otherwise a difference of independent means.
  [[nodiscard]] Finding lead(int row, int rival) const {
    const auto place = [](const PairedDifference& it) { return std::tuple(it.row, it.other, it.metric); };
    const std::tuple wanted(std::min(row, rival), std::max(row, rival), measure_);
    const auto pair = std::ranges::lower_bound(summary_.comparisons, wanted, {}, place);
    if (pair == summary_.comparisons.end() || place(*pair) != wanted) {
      return {
          {estimate(row).mean - estimate(rival).mean, std::hypot(estimate(row).mcse, estimate(rival).mcse)},
          row,
          rival,
          std::pair(estimate(row), estimate(rival))};
    }
    return {row < rival ? pair->difference : pair->difference.reversed(), row, rival};
  }

  const Design& design_;
  const StudySummary& summary_;
  const Expectation& expectation_;
  int measure_ = 0;
};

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

ClaimVerdict judge_expectation(const Design& design, const StudySummary& summary,
                               const Expectation& expectation) {
  const std::vector<Finding> findings = Judge(design, summary, expectation).findings();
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
    verdicts.push_back(judge_expectation(design, summary, expectation));
  }
  return verdicts;
}

}  // namespace tvnet
