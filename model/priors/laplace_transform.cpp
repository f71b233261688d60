#include "model/priors/laplace_transform.hpp"

#include <numbers>

namespace tvnet {
namespace {

/// g'(theta) = 2 phi(theta) exp(g(theta)).
double transform_slope(double theta, double value) {
  return std::sqrt(2 / std::numbers::pi) * std::exp(std::abs(value) - theta * theta / 2);
}

}  // namespace

const LaplaceTransform& LaplaceTransform::instance() {
  static const LaplaceTransform transform;
  return transform;
}

double LaplaceTransform::exact(double theta) {
  if (theta < 35) return -std::log(std::erfc(theta / std::numbers::sqrt2));
  // erfc underflows; this is Mills' ratio by its asymptotic series.
  const double x = 1 / (theta * theta);
  return theta * theta / 2 + std::log(theta * std::sqrt(std::numbers::pi / 2)) -
         std::log1p(x * (-1 + x * (3 - 15 * x)));
}

// Hermite interpolation: each piece has the exact value and slope at both ends.
LaplaceTransform::LaplaceTransform() {
  constexpr double length = 1.0 / pieces_per_unit;
  for (int i = 0; i < pieces; ++i) {
    const double start = exact(i * length);
    const double end = exact((i + 1) * length);
    const double start_slope = length * transform_slope(i * length, start);
    const double end_slope = length * transform_slope((i + 1) * length, end);
    cubics_[i] = {start, start_slope, 3 * (end - start) - 2 * start_slope - end_slope,
                  start_slope + end_slope - 2 * (end - start)};
  }
}

double LaplaceTransform::slope(double theta) const { return transform_slope(theta, (*this)(theta)); }

// Newton's method from above, which converges because g is convex and at least theta^2 / 2.
double LaplaceTransform::inverse(double value) const {
  double theta = std::sqrt(2 * std::abs(value));
  for (int i = 0; i < 8; ++i) theta -= ((*this)(theta)-std::abs(value)) / slope(theta);
  return std::copysign(theta, value);
}

}  // namespace tvnet
