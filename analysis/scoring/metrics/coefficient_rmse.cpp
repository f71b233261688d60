#include <cmath>
#include <limits>

#include "analysis/scoring/metrics/metrics.hpp"
#include "analysis/scoring/paths.hpp"

namespace tvnet {
namespace {

double root_mean_squared_error(const MetricInput& input) {
  const Estimate& estimate = input.estimate;
  if (!has_coefficients(estimate)) return std::numeric_limits<double>::quiet_NaN();
  double squares = 0;
  for_each_path(input, [&](const ScoredPath& path) {
    for (int t = 0; t < estimate.time_points; ++t) {
      const double error = path.value(path.row.weight, t) -
                           input.truth.standardized(path.truth[t], path.row.target, path.predictor);
      squares += error * error;
    }
  });
  return std::sqrt(squares / static_cast<double>(triple_count(input)));
}

}  // namespace

Metric coefficient_rmse_metric() {
  return {.name = "coefficient_rmse",
          .label = "Coefficient RMSE",
          .meaning = "the root mean squared error of all standardised coefficients, zeros included",
          .better = Better::lower,
          .range = nonnegative_range,
          .compute = root_mean_squared_error};
}

}  // namespace tvnet
