#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "experiments/jobs/study/summary.hpp"

namespace tvnet {

/// The most that the chance may be of calling any metric worse when only the seed has changed.
inline constexpr double false_alarm_rate = 0.002;

/// How far a mean may fall short of its baseline within Monte Carlo error, as one of `tests` comparisons.
///
/// The two means are taken as independent, so their difference has the variance v = s1² + s2² from their
/// standard errors. Over sqrt(v) it is nearly Student's t, with Welch's degrees of freedom
/// v² / (s1⁴ / (n1 - 1) + s2⁴ / (n2 - 1)). The tolerance is sqrt(v) times the upper quantile at
/// false_alarm_rate / tests (Bonferroni), which holds however the comparisons are correlated. Runs that
/// share a seed are correlated, which only makes a false alarm rarer. NaN if an error is not known.
double monte_carlo_tolerance(const MeanEstimate& current, const MeanEstimate& baseline, int tests);

/// One metric of one row, beside the baseline's.
struct BaselineTest {
  int row = 0;
  std::string metric{};
  MeanEstimate current{};
  MeanEstimate baseline{};
  /// Positive when the current value is the worse.
  double loss = 0;
  double tolerance = 0;

  /// A value that the baseline has and the current run lacks is worse too.
  [[nodiscard]] bool worse() const { return !(loss <= tolerance); }
};

struct BaselineComparison {
  std::vector<BaselineTest> tests;
  int shared_rows = 0;
  int baseline_rows = 0;
  /// Each row whose partner has other parameters, with those: "full in scenario 1: lambda was 25 and is 0.1".
  std::vector<std::string> changed{};
  /// The rows without a partner, on either side.
  std::vector<std::string> only_here{};
  std::vector<std::string> only_there{};
};

/// `baseline` is a result folder or its summary.csv. Rows are matched by method name and parameters, never by
/// position or seed; the length of the chains counts only where it tells rows apart. Where a method has one
/// setting in a scenario on each side, those two are partners whatever their parameters. Throws InputError if
/// no row is shared or there is nothing to estimate an error from.
BaselineComparison compare_with_baseline(const Design& design, const StudySummary& summary,
                                         const std::filesystem::path& baseline);

}  // namespace tvnet
