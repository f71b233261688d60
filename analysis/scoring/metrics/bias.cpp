#include <limits>

#include "analysis/scoring/metrics/metrics.hpp"
#include "analysis/scoring/monte_carlo.hpp"
#include "analysis/scoring/paths.hpp"

namespace tvnet {
namespace {

double mean_error_away_from_zero(const MetricInput& input) {
  if (!has_coefficients(input.estimate)) return std::numeric_limits<double>::quiet_NaN();
  MeanAccumulator errors;
  for_each_path(input, [&](const ScoredPath& path) {
    for (int t = 0; t < input.truth.time_points; ++t) {
      if (path.truth[t] == 0) continue;
      const double error = path.value(path.row.weight, t) -
                           input.truth.standardized(path.truth[t], path.row.target, path.predictor);
      errors.add(path.truth[t] > 0 ? error : -error);
    }
  });
  return errors.mean();
}

}  // namespace

// The mean error of the true edges' coefficients on the standardised scale, each signed as its edge is, so
// that positive and negative edges do not cancel. Shrinkage makes it negative.
Metric bias_metric() {
  return {
      .name = "bias",
      .label = "Bias of true edges",
      .meaning = "the mean error of the true edges' standardised coefficients, each signed as its edge is",
      .better = Better::neither,
      .range = {},
      .compute = mean_error_away_from_zero};
}

}  // namespace tvnet
