#include "model/data/group_correlations.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tvnet {
namespace {

/// 1 / sqrt of the centred sum of squares, or 0 if that is no more than rounding error.
double inverse_norm(double squares, double sum, double samples) {
  const double centred = squares - sum * sum / samples;
  return centred > 1e-11 * squares ? 1 / std::sqrt(centred) : 0;
}

}  // namespace

GroupCorrelations group_correlations(Regression regression, std::span<const int> spent) {
  const int times = regression.time_points();
  GroupCorrelations result{std::move(regression.gram), std::move(regression.xy),
                           std::vector<double>(times, 1), std::vector<double>(times)};
  Eigen::VectorXd scale(result.predictors());
  for (int t = 0; t < times; ++t) {
    const double samples = std::max(regression.groups.sizes[t], 1);
    const auto sums = regression.x_sum.col(t);
    Eigen::MatrixXd& xx = result.xx[t];
    for (int j = 0; j < scale.size(); ++j) scale[j] = inverse_norm(xx(j, j), sums[j], samples);
    const double y_scale = inverse_norm(regression.yy[t], regression.y_sum[t], samples);
    for (int j = 0; j < scale.size(); ++j) {
      xx.col(j) = (xx.col(j) - sums * (sums[j] / samples)).cwiseProduct(scale) * scale[j];
      result.xy(j, t) = (result.xy(j, t) - sums[j] * regression.y_sum[t] / samples) * scale[j] * y_scale;
    }
    result.degrees[t] = y_scale > 0 ? std::max(samples - 2 - spent[t], 0.0) : 0;
  }
  return result;
}

}  // namespace tvnet
