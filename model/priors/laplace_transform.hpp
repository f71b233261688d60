#pragma once

#include <array>
#include <cmath>

namespace tvnet {

/// The map F^-1(Phi(theta)) from a standard normal to a Laplace variable with lambda = 1. For theta >= 0 it
/// is g(theta) = -log erfc(theta / sqrt 2), and it is odd. A table of cubic pieces gives it to within 1e-9.
class LaplaceTransform {
 public:
  static const LaplaceTransform& instance();

  double operator()(double theta) const {
    const double position = std::abs(theta) * pieces_per_unit;
    if (!(position < pieces)) return std::copysign(exact(std::abs(theta)), theta);
    const int index = static_cast<int>(position);
    const double x = position - index;
    const std::array<double, 4>& c = cubics_[index];
    return std::copysign(c[0] + x * c[1] + x * x * (c[2] + x * c[3]), theta);
  }

  [[nodiscard]] double slope(double theta) const;
  [[nodiscard]] double inverse(double value) const;

 private:
  static constexpr int pieces_per_unit = 32;
  static constexpr int pieces = 16 * pieces_per_unit;

  LaplaceTransform();
  static double exact(double theta);

  std::array<std::array<double, 4>, pieces> cubics_{};
};

}  // namespace tvnet
