#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "model/methods/estimate.hpp"

namespace tvnet {

/// Visits each pair that some row lists once, with the lower node first.
template <typename Visit>
void for_each_listed_pair(const Estimate& estimate, const Visit& visit) {
  const std::vector<const TargetEstimate*> by_node = estimate.rows_by_node();
  for (const TargetEstimate& row : estimate.rows) {
    for (const int other : row.predictors) {
      const PairEstimate pair(estimate, by_node, row.target, other);
      if (!pair.listed_by_both() || row.target < other)
        visit(std::min(row.target, other), std::max(row.target, other), pair);
    }
  }
}

/// The mean of the pair's two regressions at each time.
inline std::vector<float> pair_means(const PairEstimate& pair, std::vector<float> TargetEstimate::*column) {
  std::vector<float> values;
  pair.append(Symmetrize::mean, column, values);
  return values;
}

/// That the pair switches or changes sign in the step to each time.
inline std::vector<float> step_probabilities(const PairEstimate& pair) {
  std::vector<float> steps = pair_means(pair, &TargetEstimate::gain);
  for (const auto column : {&TargetEstimate::loss, &TargetEstimate::flip})
    std::ranges::transform(steps, pair_means(pair, column), steps.begin(), std::plus());
  return steps;
}

}  // namespace tvnet
