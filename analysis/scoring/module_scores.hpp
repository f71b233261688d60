#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "analysis/network/module_changes.hpp"
#include "analysis/scoring/call_scores.hpp"

namespace tvnet {

/// The changes that any rate would call for the modules that were found, against the truth. A module's level
/// truly changes if the mean of its nodes' profiles does, in that direction, and its coherence if the weights
/// among its nodes do. A planted module's change is found by a module that is mostly made of its nodes.
///
/// `planted` is each node's planted module, or 0, and `profiles` is times x nodes.
ModuleJudgements judge_module_changes(std::span<const ModuleChange> changes, const Expression& expression,
                                      const TrueNetwork& truth, const Eigen::MatrixXd& profiles,
                                      std::span<const int> planted, const TimeGroups& groups);

}  // namespace tvnet
