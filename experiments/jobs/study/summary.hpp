#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <array>
#include "analysis/diagnostics/convergence.hpp"
#include "analysis/scoring/monte_carlo.hpp"
#include "experiments/jobs/study/config/design.hpp"

namespace tvnet {

/// The 95% interval, but none for a setting or a rate of dropout that never varies: those are no scores.
Interval measure_interval(const std::string& name, const MeanEstimate& estimate);

struct RowSummary {
  int scored = 0;
  int failed = 0;
  /// The data had several times, and the truth had none.
  bool static_truth = false;
  /// In the order of `measures(design)`.
  std::vector<MeanEstimate> measures{};
  /// Per metric, how many rows of the scenario score better on the data sets that both scored.
  std::vector<int> beaten_by{};
  /// Of auc and ap, from all draws less the mean of their halves.
  std::array<MeanEstimate, 2> doubling_gains{};
  /// The method chose some value for itself.
  bool tunes_itself = false;
  std::vector<CurvePoint> roc{};
  std::vector<CurvePoint> precision_recall{};
  /// Empty for a method without probabilities.
  std::vector<CurvePoint> reliability{};
  std::vector<Convergence> traces{};
  double seconds_per_fit = 0;
  double seconds_mcse = 0;
  /// Without a count where the results have none.
  MeanEstimate cpu_seconds{};
  MeanEstimate ess{};
  MeanEstimate ess_per_cpu_second{};
  /// Per measure, its values in the first repetitions, if a figure shows their spread.
  std::vector<std::vector<double>> values{};
};

/// Row `row` minus row `other`, paired by repetition. `row` is the earlier one.
struct PairedDifference {
  int row = 0;
  int other = 0;
  /// A position in `design.metrics`.
  int metric = 0;
  MeanEstimate difference{};
};

struct FailedFit {
  int row = 0;
  int repetition = 0;
  std::string message{};
  std::string replay{};
};

inline constexpr std::size_t max_listed_failures = 100;
inline constexpr std::size_t max_spread_values = 300;

/// All that is held in memory of a study's results. None of it grows with the repetitions.
struct StudySummary {
  /// One per row of the design.
  std::vector<RowSummary> rows;
  /// Sorted by row, other and metric.
  std::vector<PairedDifference> comparisons;
  /// The same for rows of two scenarios of a paired study, as far as expectations and figures ask for them.
  std::vector<PairedDifference> between_scenarios;
  /// The first few. failures.csv has them all.
  std::vector<FailedFit> failures;
  /// About the data of outside generators, and about fits: the first of each kind.
  std::vector<std::string> warnings;
  /// What was read and what was ranked, where the user's own data leave that open.
  std::vector<std::string> notes;
  std::int64_t planned = 0;
  std::int64_t scored = 0;
  std::int64_t failed = 0;

  [[nodiscard]] bool partial() const { return scored + failed < planned; }
};

/// A sentence for a partial run and one for failures, where they apply.
std::vector<std::string> shortfalls(const StudySummary& summary);

}  // namespace tvnet
