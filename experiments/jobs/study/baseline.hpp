#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "analysis/scoring/regression.hpp"
#include "experiments/jobs/study/repetition_scores.hpp"
#include "experiments/jobs/study/summary.hpp"

namespace tvnet {

/// One metric of one row, beside the baseline's.
struct BaselineTest {
  int row = 0;
  std::string metric;
  MeanEstimate current;
  MeanEstimate baseline;
  Fall fall;
  /// The row has the baseline's very numbers on data sets that gave different numbers: it is the same method.
  bool unchanged = false;
  /// Why it is surely worse. Empty if it is not.
  std::string alarm{};

  [[nodiscard]] bool worse() const { return !alarm.empty(); }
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
  /// Those for which the baseline has values, and which the study no longer reports.
  std::vector<std::string> dropped_metrics{};

  /// Each test's share of the chance of a false alarm (Bonferroni), which holds however they are correlated.
  [[nodiscard]] double level() const { return false_alarm_rate / static_cast<double>(tests.size()); }
};

/// `baseline` is a result folder or its summary.csv. Rows are matched by method name and parameters, never by
/// position or seed; the length of the chains counts only where it tells rows apart. Where a method has one
/// setting in a scenario on each side, those two are partners whatever their parameters. Repetitions are
/// paired where a folder's manifest shows the same seed and scenario. Throws InputError if no row is shared
/// or there is nothing to estimate an error from.
BaselineComparison compare_with_baseline(const Design& design, const StudySummary& summary,
                                         const std::filesystem::path& baseline,
                                         const RepetitionScores& scores = {});

}  // namespace tvnet
