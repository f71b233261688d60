#include <cmath>
#include <limits>

#include "analysis/scoring/metrics/metrics.hpp"
#include "analysis/scoring/paths.hpp"

namespace tvnet {
namespace {

double share_covered(const MetricInput& input, bool edges_only) {
  const Estimate& estimate = input.estimate;
  if (!estimate.offers(&TargetEstimate::lower)) return std::numeric_limits<double>::quiet_NaN();
  double missed = 0;
  double visited = 0;
  double missing = 0;
  for_each_path(input, [&](const ScoredPath& path) {
    for (int t = 0; t < estimate.time_points; ++t) {
      if (edges_only && path.truth[t] == 0) continue;
      ++visited;
      if (std::isnan(path.value(path.row.lower, t))) {
        ++missing;
        continue;
      }
      const double truth = input.truth.standardized(path.truth[t], path.row.target, path.predictor);
      missed += path.value(path.row.lower, t) <= truth && truth <= path.value(path.row.upper, t) ? 0 : 1;
    }
  });
  const double count = (edges_only ? visited : static_cast<double>(triple_count(input))) - missing;
  return count > 0 ? (count - missed) / count : std::numeric_limits<double>::quiet_NaN();
}

}  // namespace

// The share of 90% intervals that hold the true coefficient, on the standardised scale. One that an
// outside method leaves missing does not count.
Metric coverage_metric() {
  return {.name = "coverage",
          .label = "Coverage of 90% intervals",
          .meaning = "the share of those intervals that hold the true standardised coefficient",
          .better = Better::neither,
          .needs_intervals = true,
          .compute = [](const MetricInput& input) { return share_covered(input, false); }};
}

// The same over true edges alone. A prior that shrinks everything covers the many zeros with ease.
Metric edge_coverage_metric() {
  return {.name = "edge_coverage",
          .label = "Coverage of true edges",
          .meaning = "the share of the true edges whose 90% interval holds their standardised coefficient",
          .better = Better::neither,
          .needs_intervals = true,
          .compute = [](const MetricInput& input) { return share_covered(input, true); }};
}

}  // namespace tvnet
