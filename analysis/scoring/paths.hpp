#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "analysis/scoring/metric.hpp"
#include "model/data/true_network.hpp"
#include "model/methods/estimate.hpp"

namespace tvnet {

/// A target and a predictor, with what the estimate and the truth say about them.
struct ScoredPath {
  const TargetEstimate& row;
  int predictor = 0;
  /// If not, every column counts as 0.
  bool listed = false;
  /// Where its values start in the row's columns.
  std::size_t first = 0;
  /// T weights, on the scale of the data.
  std::span<const double> truth;

  [[nodiscard]] float score(int t) const { return listed ? row.score_at(first + t) : 0; }
  [[nodiscard]] float value(const std::vector<float>& column, int t) const {
    return listed ? column[first + t] : 0;
  }
};

/// Calls `visit(ScoredPath)` for each pair that the estimate lists or the truth joins: row after row, with
/// predictors ascending. All other pairs are 0 on both sides, and a metric only has to count them.
template <typename Visit>
void for_each_direction(const Estimate& estimate, const TrueNetwork& truth, Visit visit) {
  for (const TargetEstimate& row : estimate.rows) {
    const auto joined = truth.neighbours(row.target);
    for (std::size_t j = 0, k = 0; j < row.predictors.size() || k < joined.size();) {
      const int next_listed = j < row.predictors.size() ? row.predictors[j] : truth.nodes;
      const int next_joined = k < joined.size() ? joined[k].node : truth.nodes;
      const bool listed = next_listed <= next_joined;
      visit(ScoredPath{row, std::min(next_listed, next_joined), listed, j * truth.time_points,
                       next_joined <= next_listed ? truth.path(joined[k++]) : truth.zero_path()});
      if (listed) ++j;
    }
  }
}

/// The same for those that are scored.
template <typename Visit>
void for_each_path(const MetricInput& input, Visit visit) {
  for_each_direction(input.estimate, input.truth, [&](const ScoredPath& path) {
    if (input.options.may_predict(path.predictor)) visit(path);
  });
}

/// False for a method whose weights are something else, or that gives only scores.
inline bool has_coefficients(const Estimate& estimate) {
  return estimate.weights_are_coefficients &&
         (estimate.offers(&TargetEstimate::weight) || !estimate.offers(&TargetEstimate::score));
}

/// The number of (target, predictor, time) that are scored, listed or not.
inline std::int64_t triple_count(const MetricInput& input) {
  const std::vector<int>& regulators = input.options.regulators;
  std::int64_t paths = 0;
  for (const TargetEstimate& row : input.estimate.rows) {
    paths += regulators.empty() ? input.estimate.nodes : std::ssize(regulators);
    if (input.options.may_predict(row.target)) --paths;
  }
  return paths * input.estimate.time_points;
}

}  // namespace tvnet
