#include "analysis/scoring/metrics/metrics.hpp"

namespace tvnet {

// The average precision after min-symmetrisation, over the pairs whose nodes are both targets.
Metric ap_sym_metric() {
  return {.name = "ap_sym",
          .label = "Average precision, symmetrised",
          .compute = [](const MetricInput& input) { return average_precision(input.symmetrized); }};
}

}  // namespace tvnet
