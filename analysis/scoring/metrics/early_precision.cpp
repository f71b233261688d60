#include "analysis/scoring/metrics/metrics.hpp"

namespace tvnet {

Metric early_precision_metric() {
  return {.name = "early_precision",
          .label = "Early precision",
          .meaning = "the precision of the highest scores, as many as there are true edges",
          .compute = [](const MetricInput& input) { return early_precision(input.pooled); }};
}

}  // namespace tvnet
