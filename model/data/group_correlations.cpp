#include "model/data/group_correlations.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tvnet {
namespace {

/// The centred sum of squares, or 0 if that is no more than rounding error.
double centred_squares(double squares, double sum, double samples) {
  const double centred = squares - sum * sum / samples;
  return centred > 1e-11 * squares ? centred : 0;
}

/// For each group, what a gene is multiplied by, and how far that rests on the group's own spread.
struct GeneScales {
  std::vector<double> factor;
  std::vector<double> own_share;
};

/// `squares` and `degrees` are per group. The squares of a scaled gene add up to about 1 in each.
void find_scales(std::span<const double> squares, std::span<const double> degrees, Spreads spreads,
                 GeneScales& scales) {
  const std::size_t times = squares.size();
  const auto varies = [&](std::size_t t) { return squares[t] > 0 && degrees[t] > 0; };
  double groups = 0;
  double all_degrees = 0;
  double all_squares = 0;
  double log_variances = 0;
  for (std::size_t t = 0; t < times; ++t) {
    if (!varies(t)) continue;
    ++groups;
    all_degrees += degrees[t];
    all_squares += squares[t];
    log_variances += degrees[t] * std::log(squares[t] / degrees[t]);
  }
  scales.factor.assign(times, 0);
  scales.own_share.assign(times, 1);
  if (groups == 0) return;

  const double pooled = all_squares / all_degrees;
  const double bartlett = all_degrees * std::log(pooled) - log_variances;
  // Half as much again as it is expected to be when the spreads are equal.
  const double by_chance = 1.5 * (groups - 1) * (1 + groups / all_degrees / 3);
  const double excess = std::max(bartlett - by_chance, 0.0) / all_degrees;
  for (std::size_t t = 0; t < times; ++t) {
    if (!varies(t)) continue;
    if (spreads == Spreads::pooled_if_alike)
      scales.own_share[t] = excess * degrees[t] / (excess * degrees[t] + 1);
    const double expected = degrees[t] * pooled;
    scales.factor[t] = 1 / std::sqrt(expected * std::pow(squares[t] / expected, scales.own_share[t]));
  }
}

}  // namespace

GroupCorrelations group_correlations(Regression regression, std::span<const int> spent, Spreads spreads) {
  const int times = regression.time_points();
  const int predictors = regression.predictors();
  std::vector<double> samples(times);
  std::vector<double> degrees(times);
  std::vector<double> squares(times);
  for (int t = 0; t < times; ++t) {
    samples[t] = std::max(regression.groups.sizes[t], 1);
    degrees[t] = samples[t] - 1 - spent[t];
  }
  GeneScales scales;
  Eigen::MatrixXd factors(predictors, times);
  for (int j = 0; j < predictors; ++j) {
    for (int t = 0; t < times; ++t)
      squares[t] = centred_squares(regression.gram[t](j, j), regression.x_sum(j, t), samples[t]);
    find_scales(squares, degrees, spreads, scales);
    for (int t = 0; t < times; ++t) factors(j, t) = scales.factor[t];
  }
  for (int t = 0; t < times; ++t)
    squares[t] = centred_squares(regression.yy[t], regression.y_sum[t], samples[t]);
  find_scales(squares, degrees, spreads, scales);

  GroupCorrelations result{std::move(regression.gram), std::move(regression.xy), {}, {}};
  for (int t = 0; t < times; ++t) {
    const auto sums = regression.x_sum.col(t);
    Eigen::MatrixXd& xx = result.xx[t];
    for (int j = 0; j < predictors; ++j) {
      const double mean = sums[j] / samples[t];
      xx.col(j) = (xx.col(j) - sums * mean).cwiseProduct(factors.col(t)) * factors(j, t);
      result.xy(j, t) = (result.xy(j, t) - mean * regression.y_sum[t]) * factors(j, t) * scales.factor[t];
    }
    result.yy.push_back(squares[t] * scales.factor[t] * scales.factor[t]);
    result.degrees.push_back(scales.factor[t] > 0 ? degrees[t] - scales.own_share[t] : 0);
  }
  return result;
}

}  // namespace tvnet
