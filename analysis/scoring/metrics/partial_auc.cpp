#include "analysis/scoring/metrics/metrics.hpp"

namespace tvnet {

Metric partial_auc_metric() {
  return {.name = "partial_auc",
          .label = "Partial AUC",
          .meaning =
              "the area under the ROC curve up to a false-positive rate of {max_fpr}, standardised so that "
              "chance is 0.5 and the best is 1 (McClish, 1989)",
          .compute = [](const MetricInput& input) {
            return partial_roc_area(input.pooled, input.options.max_fpr);
          }};
}

}  // namespace tvnet
