#include <limits>

#include "analysis/scoring/metrics/metrics.hpp"

namespace tvnet {
namespace {

double share_covered(const MetricInput& input, bool edges_only) {
  const EdgeEstimates& estimates = input.estimates;
  if (estimates.lower.empty()) return std::numeric_limits<double>::quiet_NaN();
  double covered = 0;
  double count = 0;
  for_each_path(estimates, [&](int row, int target, int predictor) {
    for (int t = 0; t < estimates.time_points; ++t) {
      if (edges_only && !input.truth.has_edge(target, predictor, t)) continue;
      const double truth = input.truth.standardized_weight(target, predictor, t);
      const std::size_t at = estimates.index(row, predictor, t);
      covered += estimates.lower[at] <= truth && truth <= estimates.upper[at] ? 1 : 0;
      ++count;
    }
  });
  return count > 0 ? covered / count : std::numeric_limits<double>::quiet_NaN();
}

}  // namespace

// The share of 90% intervals that hold the true coefficient, on the standardised scale.
Metric coverage_metric() {
  return {.name = "coverage",
          .label = "Coverage of 90% intervals",
          .better = Better::neither,
          .needs_intervals = true,
          .compute = [](const MetricInput& input) { return share_covered(input, false); }};
}

// The same over true edges alone. A prior that shrinks everything covers the many zeros with ease.
Metric edge_coverage_metric() {
  return {.name = "edge_coverage",
          .label = "Coverage of true edges",
          .better = Better::neither,
          .needs_intervals = true,
          .compute = [](const MetricInput& input) { return share_covered(input, true); }};
}

}  // namespace tvnet
