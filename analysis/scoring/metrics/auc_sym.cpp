#include "analysis/scoring/metrics/metrics.hpp"

namespace tvnet {

// The AUC after min-symmetrisation, over the pairs whose nodes are both targets.
Metric auc_sym_metric() {
  return {.name = "auc_sym", .label = "AUC, symmetrised", .compute = [](const MetricInput& input) {
            return roc_area(input.symmetrized);
          }};
}

}  // namespace tvnet
