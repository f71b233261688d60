#pragma once

#include <vector>

#include "analysis/network/network.hpp"
#include "experiments/fit/steps/target_summary.hpp"
#include "experiments/interfaces/memory/problem.hpp"

/// The tables of `tvnet fit` and `tvnet network`.
namespace tvnet::memory {

inline bool has_group_intercepts(const Problem& problem) {
  return problem.spec.settings.has("group_intercepts") && problem.spec.settings.flag("group_intercepts");
}

Table coefficient_table(const Problem& problem, const std::vector<TargetFit>& fits);
/// Has no rows for a method without draws.
Table parameter_table(const Problem& problem, const std::vector<TargetFit>& fits);
Table threshold_edge_table(const Problem& problem, const Network& network, double threshold);

}  // namespace tvnet::memory
