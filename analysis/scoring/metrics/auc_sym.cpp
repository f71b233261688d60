#include "analysis/scoring/metrics/metrics.hpp"

namespace tvnet {

Metric auc_sym_metric() {
  return {.name = "auc_sym",
          .label = "AUC, symmetrised",
          .meaning = "the AUC of the pairs of targets, each scored by the smaller of its two directions",
          .compute = [](const MetricInput& input) { return roc_area(input.symmetrized); }};
}

}  // namespace tvnet
