#pragma once

#include <vector>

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
Metric bias_metric();
Metric f1_metric();
Metric partial_auc_metric();
std::vector<Metric> call_metrics();
std::vector<Metric> module_change_metrics();

}  // namespace tvnet
