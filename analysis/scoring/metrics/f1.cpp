#include "analysis/scoring/metrics/metrics.hpp"

namespace tvnet {

// The harmonic mean of precision and recall of all triples, at the threshold where it is highest.
Metric f1_metric() {
  return {.name = "f1", .label = "Best F1", .compute = [](const MetricInput& input) {
            return best_f1(input.pooled);
          }};
}

}  // namespace tvnet
