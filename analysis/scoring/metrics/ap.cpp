#include "analysis/scoring/metrics/metrics.hpp"

namespace tvnet {

Metric ap_metric() {
  return {.name = "ap",
          .label = "Average precision",
          .meaning = "the sum, over thresholds, of the gain in recall times the precision",
          .compute = [](const MetricInput& input) { return average_precision(input.pooled); }};
}

}  // namespace tvnet
