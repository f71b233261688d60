#include "analysis/scoring/metrics/metrics.hpp"

namespace tvnet {

// The area under the ROC curve of all (target, predictor, time) triples. Chance is 0.5.
Metric auc_metric() {
  return {.name = "auc", .label = "AUC", .compute = [](const MetricInput& input) {
            return roc_area(input.pooled);
          }};
}

}  // namespace tvnet
