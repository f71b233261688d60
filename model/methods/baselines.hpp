#pragma once

#include "model/data/grouped_data.hpp"
#include "model/methods/method.hpp"

namespace tvnet {

/// Of the right shape, with all scores 0.
inline EdgeEstimates blank_estimates(const MethodInput& input) {
  EdgeEstimates edges;
  edges.targets = input.targets;
  edges.nodes = static_cast<int>(input.data->values.cols());
  edges.time_points = input.data->groups.count();
  edges.score.resize(edges.size());
  return edges;
}

inline Parameter per_time_parameter() {
  return {"per_time", ParameterType::boolean, false, 0, 0, {}, "treat each time group on its own"};
}

/// The absolute Pearson correlation, over all samples or within each time group. A constant node scores 0.
MethodKind correlation_method();

/// Neighbourhood selection: each target's lasso on all other nodes, over all samples or within each time
/// group. The score is the absolute coefficient.
MethodKind lasso_method();

/// The same at each time, with samples weighted by a Gaussian kernel in time (after Kolar, Song, Ahmed and
/// Xing, 2010).
MethodKind kernel_lasso_method();

}  // namespace tvnet
