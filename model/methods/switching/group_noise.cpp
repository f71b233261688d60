#include "model/methods/switching/group_noise.hpp"

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <utility>

namespace tvnet {
namespace {

constexpr double variance_shape = 2;

/// A gene that is an exact copy of another leaves no residual, and its precision must stay finite.
double floored_squares(double squares) { return std::max(squares, 1e-6); }

}  // namespace

GroupNoise::GroupNoise(std::vector<double> degrees) : degrees_(std::move(degrees)), tau_(degrees_.size(), 1) {
  // std::lgamma writes a global variable, so threads cannot share it.
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    for (const double d : degrees_)
      log_gammas_[i] += boost::math::lgamma(shapes[i] + d / 2) - boost::math::lgamma(shapes[i]);
  }
}

void GroupNoise::draw_from_prior(Rng& rng) {
  const double shape = shapes[rng.below(shapes.size())];
  variance_ = rng.gamma(variance_shape) / variance_shape;
  for (double& tau : tau_) tau = rng.gamma(shape) / (shape * variance_);
}

double GroupNoise::draw_shape(std::span<const double> squares, Rng& rng) const {
  std::array<double, shapes.size()> weights = log_gammas_;
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    const double rate = shapes[i] * variance_;
    weights[i] += shapes[i] * std::log(rate) * static_cast<double>(tau_.size());
    for (std::size_t t = 0; t < tau_.size(); ++t)
      weights[i] -=
          (shapes[i] + degrees_[t] / 2) * std::log(rate + degrees_[t] / 2 * floored_squares(squares[t]));
  }
  const double top = std::ranges::max(weights);
  double sum = 0;
  for (double& weight : weights) weight = sum += std::exp(weight - top);
  return shapes[std::ranges::lower_bound(weights, rng.uniform() * sum) - weights.begin()];
}

void GroupNoise::update(std::span<const double> squares, Rng& rng) {
  const double shape = draw_shape(squares, rng);
  double sum = 0;
  for (std::size_t t = 0; t < tau_.size(); ++t) {
    const double half = degrees_[t] / 2;
    sum += tau_[t] = rng.gamma(shape + half) / (shape * variance_ + half * floored_squares(squares[t]));
  }
  variance_ =
      rng.gamma(variance_shape + shape * static_cast<double>(tau_.size())) / (variance_shape + shape * sum);
}

}  // namespace tvnet
