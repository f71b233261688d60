#pragma once

#include <algorithm>
#include <vector>

namespace tvnet {

/// A count y that is Poisson about the rate exp(centre + spread z), where the gene's true level z is standard
/// normal. `centre` holds the gene's expression and the cell's depth.
///
/// With x = spread z, the posterior is in proportion to exp(y x - e^(centre + x) - x^2 / (2 spread^2)).
/// Putting x = v + spread^2 y leaves exp(-e^(u + v) - v^2 / (2 spread^2)), with u = centre + spread^2 y. So
/// one table over u serves every count and depth.
class CountLaw {
 public:
  static constexpr double least_spread = 0.1;
  static constexpr double most_spread = 3;

  /// Spreads lie on a grid with steps of 6%, and all genes share its tables.
  static const CountLaw& nearest(double spread);
  explicit CountLaw(double spread);

  struct Level {
    float mean = 0;
    float variance = 0;
  };
  /// What a count says of z.
  [[nodiscard]] Level given(float count, float centre) const {
    const float place = (centre + variance_ * count - lowest) * steps_per_unit;
    if (place >= level_steps - 1) return given_large(count, centre);
    const auto step = static_cast<int>(std::max(place, 0.F));
    const float part = std::max(place, 0.F) - static_cast<float>(step);
    const Level& below = levels_[step];
    const Level& above = levels_[step + 1];
    return {spread_ * count + below.mean + part * (above.mean - below.mean),
            below.variance + part * (above.variance - below.variance)};
  }

  /// The variances and the covariance of E[z | y] and E[z^2 | y] over counts. They are also Fisher's
  /// information on centre / spread and on log(spread).
  struct Information {
    /// The reliability: the share of the variance of z that a count explains.
    float level = 0;
    float cross = 0;
    float spread = 0;
  };
  [[nodiscard]] const Information& information(float centre) const {
    return information_[centre_step(centre)];
  }
  /// One over the standard deviation of E[z | y].
  [[nodiscard]] float inverse_deviation(float centre) const {
    return inverse_deviations_[centre_step(centre)];
  }
  [[nodiscard]] float spread() const { return spread_; }

 private:
  static constexpr float lowest = -24;
  static constexpr int steps_per_unit = 16;
  static constexpr int level_steps = 72 * steps_per_unit;
  static constexpr int centre_steps = 40 * steps_per_unit;

  static int centre_step(float centre) {
    return static_cast<int>(std::clamp((centre - lowest) * steps_per_unit + 0.5F, 0.F, centre_steps - 1.F));
  }
  [[nodiscard]] Level given_large(float count, float centre) const;
  [[nodiscard]] Information integrate_counts(double centre) const;

  float spread_;
  float variance_;
  /// Over u, for a count of 0.
  std::vector<Level> levels_;
  std::vector<Information> information_;
  std::vector<float> inverse_deviations_;
};

}  // namespace tvnet
