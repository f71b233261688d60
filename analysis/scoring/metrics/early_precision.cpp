#include "analysis/scoring/metrics/metrics.hpp"

namespace tvnet {

// The precision of the top triples, as many as there are true edges. Chance is the share of true edges.
Metric early_precision_metric() {
  return {.name = "early_precision", .label = "Early precision", .compute = [](const MetricInput& input) {
            return early_precision(input.pooled);
          }};
}

}  // namespace tvnet
