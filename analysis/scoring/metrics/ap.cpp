#include "analysis/scoring/metrics/metrics.hpp"

namespace tvnet {

// The average precision of all triples. Chance is the share of true edges.
Metric ap_metric() {
  return {.name = "ap", .label = "Average precision", .compute = [](const MetricInput& input) {
            return average_precision(input.pooled);
          }};
}

}  // namespace tvnet
