#include "analysis/scoring/metrics/metrics.hpp"

namespace tvnet {

Metric auc_metric() {
  return {.name = "auc",
          .label = "AUC",
          .meaning = "the area under the ROC curve, with ties as half a win",
          .compute = [](const MetricInput& input) { return roc_area(input.pooled); }};
}

}  // namespace tvnet
