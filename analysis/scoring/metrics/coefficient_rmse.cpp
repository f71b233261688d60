#include <cmath>
#include <limits>

#include "analysis/scoring/metrics/metrics.hpp"

namespace tvnet {
namespace {

double root_mean_squared_error(const MetricInput& input) {
  const EdgeEstimates& estimates = input.estimates;
  if (estimates.estimate.empty()) return std::numeric_limits<double>::quiet_NaN();
  double squares = 0;
  double count = 0;
  for_each_path(estimates, [&](int row, int target, int predictor) {
    for (int t = 0; t < estimates.time_points; ++t) {
      const double error = estimates.estimate[estimates.index(row, predictor, t)] -
                           input.truth.standardized_weight(target, predictor, t);
      squares += error * error;
    }
    count += estimates.time_points;
  });
  return std::sqrt(squares / count);
}

}  // namespace

// The root mean squared error of all coefficients, zeros included, on the standardised scale.
Metric coefficient_rmse_metric() {
  return {.name = "coefficient_rmse",
          .label = "Coefficient RMSE",
          .better = Better::lower,
          .compute = root_mean_squared_error};
}

}  // namespace tvnet
