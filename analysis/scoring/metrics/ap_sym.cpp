#include "analysis/scoring/metrics/metrics.hpp"

namespace tvnet {

Metric ap_sym_metric() {
  return {
      .name = "ap_sym",
      .label = "Average precision, symmetrised",
      .meaning =
          "the average precision of the pairs of targets, each scored by the smaller of its two directions",
      .compute = [](const MetricInput& input) { return average_precision(input.symmetrized); }};
}

}  // namespace tvnet
