#pragma once

#include "analysis/scoring/metric.hpp"

namespace tvnet {

/// Each is defined and explained in a file of this folder, and listed in `metrics()`.
Metric auc_metric();
Metric ap_metric();
Metric early_precision_metric();
Metric timing_metric();
Metric auc_sym_metric();
Metric ap_sym_metric();
Metric coefficient_rmse_metric();
Metric coverage_metric();
Metric edge_coverage_metric();

/// Calls `visit(row, target, predictor)` for every target and every other node.
template <typename Visit>
void for_each_path(const EdgeEstimates& estimates, Visit visit) {
  for (int row = 0; row < std::ssize(estimates.targets); ++row) {
    for (int predictor = 0; predictor < estimates.nodes; ++predictor) {
      if (predictor != estimates.targets[row]) visit(row, estimates.targets[row], predictor);
    }
  }
}

}  // namespace tvnet
