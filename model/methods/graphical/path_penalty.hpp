#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace tvnet {

/// What a step d between neighbouring times costs: d² or |d|.
enum class StepCost : std::uint8_t { squared, absolute };

/// The penalty on one entry's path over time:
///
///     sparsity sum_t |x_t| + sum_t links_t cost(x_{t+1} - x_t)
///
/// It holds scratch memory, so each thread needs a copy.
class PathPenalty {
 public:
  /// There is one link fewer than there are times. A link may be 0.
  PathPenalty(double sparsity, StepCost cost, std::vector<double> links);

  [[nodiscard]] double sparsity() const { return sparsity_; }
  [[nodiscard]] double of(std::span<const double> path) const;
  /// Whether a path of zeros is optimal for a convex loss that has this gradient there.
  [[nodiscard]] bool keeps_zero(std::span<const double> gradient) const;
  /// Minimises sum_t (curvature_t x_t² / 2 - shift_t x_t) plus the penalty, exactly. Curvatures are positive.
  /// On entry `path` is a guess.
  void minimise(std::span<const double> curvature, std::span<const double> shift, std::span<double> path);

 private:
  /// A corner of an increasing, piecewise linear derivative. Two at one place make a jump.
  struct Knot {
    double at = 0;
    double value = 0;
  };

  void minimise_absolute(std::span<const double> curvature, std::span<const double> shift,
                         std::span<double> path);
  void add_time(double curvature, double shift);
  [[nodiscard]] double place_of(double value, double outer_slope) const;

  void minimise_squared(std::span<const double> curvature, std::span<const double> shift,
                        std::span<double> path);
  bool step_within_signs(std::span<const double> curvature, std::span<const double> shift,
                         std::span<double> path);

  double sparsity_;
  StepCost cost_;
  /// Entry t joins times t - 1 and t, so the first and the last are 0.
  std::vector<double> links_;
  std::vector<Knot> knots_;
  std::vector<Knot> next_knots_;
  /// What a forward pass leaves for the backward one.
  std::vector<double> first_;
  std::vector<double> second_;
};

}  // namespace tvnet
