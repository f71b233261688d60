#pragma once

#include <memory>
#include <span>
#include <vector>

#include "model/priors/prior.hpp"

namespace tvnet {

struct Regression;

/// What the intercepts and tau need to know about B.
struct FittedSums {
  /// 1' X_t b_t for each group.
  std::vector<double> fitted;
  /// The sum over groups of |y_t - X_t b_t|^2 - |y_t|^2.
  double change_in_squares = 0;
  /// An estimate of its rounding error.
  double rounding = 0;
};

struct NoiseState {
  double tau = 1;
  /// One per group; all equal unless the model has an intercept per group.
  std::vector<double> intercepts;
};

/// The coefficients B of one chain, and step 5 of Algorithm 1. Given everything else, path j has the
/// likelihood
///
///     precision[t] = tau G_t[j,j],
///     shift[t]     = tau (X_t' y_t - a_t X_t' 1 - sum over i != j of G_t[j,i] b[t,i])[j],
///
/// where G_t = X_t' X_t. Nothing divides by G_t[j,j], which may be 0.
class Coefficients {
 public:
  Coefficients() = default;
  Coefficients(const Coefficients&) = delete;
  Coefficients& operator=(const Coefficients&) = delete;
  virtual ~Coefficients() = default;

  virtual void update(const NoiseState& noise, Prior& prior, LaneRandom& random, Rng& rng) = 0;
  virtual void sum_up(FittedSums& sums) const = 0;
  /// Call after the regression's response has changed.
  virtual void reload_response() = 0;
  /// T rows (see kernels.hpp).
  [[nodiscard]] virtual std::span<const float> paths() const = 0;
};

/// In float, with a predictor in each vector lane. Needs a Gaussian prior. `paths` are T rows.
std::unique_ptr<Coefficients> make_float_coefficients(const Regression& regression,
                                                      std::span<const float> paths);
/// The same with a time in each lane, or the above where paths do not suit that.
std::unique_ptr<Coefficients> make_short_path_coefficients(const Regression& regression,
                                                           std::span<const float> paths);
/// In double, through Prior::update_path.
std::unique_ptr<Coefficients> make_double_coefficients(const Regression& regression,
                                                       std::span<const float> paths);

/// The sum over i > j of G_t[j,i] b[t,i].
float later_product(const Regression& regression, std::span<const float> paths, int t, int j);
/// Sets the change in squares and its rounding error.
void take_float_sums(const QuadraticSums& quadratic, FittedSums& sums);

}  // namespace tvnet
