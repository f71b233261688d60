#pragma once

#include <array>
#include <span>
#include <vector>

#include "model/base/random.hpp"

namespace tvnet {

/// The noise precisions tau_t of a regression's time groups, which are as alike as the data allow:
///
///     tau_t ~ Gamma(a, a v),   v ~ Gamma(2, 2),   a is 1, 6 or 36 with equal chances.
class GroupNoise {
 public:
  /// Each group's degrees of freedom. It starts with v = 1.
  explicit GroupNoise(std::vector<double> degrees);

  void draw_from_prior(Rng& rng);
  /// Draws a with the precisions integrated out, then the precisions, then v. `squares` holds each group's
  /// mean squared residual.
  void update(std::span<const double> squares, Rng& rng);

  [[nodiscard]] double tau(int t) const { return tau_[t]; }
  /// The precision of a coefficient whose predictor has mean square 1.
  [[nodiscard]] double information(int t) const { return tau_[t] * degrees_[t]; }

 private:
  static constexpr std::array<double, 3> shapes{1, 6, 36};

  [[nodiscard]] double draw_shape(std::span<const double> squares, Rng& rng) const;

  std::vector<double> degrees_;
  std::vector<double> tau_;
  double variance_ = 1;
  /// For each shape, the sum over groups of log Gamma(a + d / 2) / Gamma(a).
  std::array<double, shapes.size()> log_gammas_{};
};

}  // namespace tvnet
