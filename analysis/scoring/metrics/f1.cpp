#include "analysis/scoring/metrics/metrics.hpp"

namespace tvnet {

Metric f1_metric() {
  return {.name = "f1",
          .label = "Best F1",
          .meaning =
              "the highest harmonic mean of precision and recall at any threshold, which is thus chosen with "
              "the truth",
          .compute = [](const MetricInput& input) { return best_f1(input.pooled); }};
}

}  // namespace tvnet
