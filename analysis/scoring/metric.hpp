#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/scoring/call_scores.hpp"
#include "analysis/scoring/ranking.hpp"
#include "analysis/scoring/uncertainty.hpp"
#include "model/data/true_network.hpp"
#include "model/methods/estimate.hpp"

namespace tvnet {

/// What a metric is computed from.
struct MetricInput {
  const Estimate& estimate;
  const TrueNetwork& truth;
  const ScoringOptions& options;
  /// Of all (target, predictor, time) triples.
  Ranking pooled{};
  /// Of all (pair of targets, time), each scored by the smaller of its two directions.
  Ranking symmetrized{};
  /// Empty for a method without such calls.
  std::optional<EdgeScores> edges{};
  std::optional<CallCounts> changes{};
};

enum class Better : std::uint8_t {
  higher,
  lower,
  /// A coverage is best at its nominal level.
  neither,
};

struct Metric {
  /// Its column in the result tables.
  std::string name;
  /// For an axis or a table's heading.
  std::string label;
  /// Follows "LABEL is" in a study's methods text. {fdr} and {max_fpr} stand for those keys of [evaluate].
  std::string meaning{};
  Better better = Better::higher;
  ValueRange range = unit_range;
  /// It is NaN unless the method was asked for intervals, which cost two more quantiles per coefficient.
  bool needs_intervals = false;
  /// It is NaN for a method without probabilities.
  bool needs_probabilities = false;
  /// In place of probabilities, a method's own selection of edges will do.
  bool takes_selection = false;
  /// It is NaN unless modules were planted, and the method was asked to look for them.
  bool needs_modules = false;
  /// NaN where it is not defined, such as timing on a network that never changes.
  double (*compute)(const MetricInput& input) = nullptr;
};

/// The share of true values that an interval should cover.
inline constexpr double interval_level = 0.9;

/// Higher for a better value.
double merit(const Metric& metric, double value);

/// auc and ap come first.
const std::vector<Metric>& metrics();

/// Null if there is none of that name.
const Metric* find_metric(std::string_view name);

/// A metric's range, and no bounds for any other measure.
ValueRange measure_range(std::string_view name);

/// One method's result in one repetition.
struct Scores {
  /// In the order of `metrics()`. Store them by name: the list may grow.
  std::vector<double> values;
  /// `curve_points` values each, or none where the curve is not defined.
  std::vector<float> roc;
  std::vector<float> precision_recall;
  /// Empty for a method without probabilities.
  std::optional<Reliability> reliability{};
};

/// A pair that is not listed has score 0, weight 0 and the interval [0, 0]; listed scores may lie below that.
/// Throws std::invalid_argument if the shapes differ or a score is NaN.
Scores score_estimates(const Estimate& estimate, const TrueNetwork& truth,
                       const ScoringOptions& options = {});

}  // namespace tvnet
