#pragma once

#include <span>
#include <vector>

#include "model/priors/prior.hpp"

namespace tvnet {

/// gap / mean gap for each of the T - 1 steps: all 1 unless the model has uneven time.
std::vector<double> relative_gaps(const ModelOptions& model, const TimeGroups& groups);

/// Draws rho from its prior, unless it is fixed, and then a path from N(0, variance R(rho)).
PathDraw draw_ar1_path(const ModelOptions& model, const TimeGroups& groups, double variance, Rng& rng);

/// The correlation rho_j of each path, where b_j ~ N(0, s_j R(rho_j)).
///
/// With u = (1 - rho) / (1 + rho) for each step's correlation,
///
///     q = b' R^-1 b = (b_1^2 + b_T^2) / 2 + sum_t [(b_t+1 - b_t)^2 / u + (b_t+1 + b_t)^2 u] / 4,
///     det R = prod_t 4 u / (1 + u)^2.
///
/// Every term is positive, so float holds up as rho -> 1, where 1 - rho itself would be lost. rho's
/// conditional density is proportional to exp(k rho) det(R)^(-1/2) exp(-q / 2s). It is slice-sampled in log
/// u, whose Jacobian is 2 u / (1 + u)^2.
class Correlations {
 public:
  Correlations(const ModelOptions& model, const TimeGroups& groups, int predictors);

  /// Does nothing if rho is fixed.
  void start(int j, double rho);
  /// `precision` is the row of 1 / s_j. Does nothing if rho is fixed.
  void update(const float* paths, const float* precision, double k, LaneRandom& random);
  /// Writes the row of sqrt(q_j).
  void norms(const float* paths, float* out) { kernels_->ar1_norms(rows(), paths, out); }
  /// Writes R^-1 / s_j.
  void fill(const float* precision, PathPrecision& out) {
    kernels_->ar1_precision(rows(), precision, out.level.data(), out.step.data());
  }
  [[nodiscard]] std::span<const float> rho() const { return fixed_ ? std::span<const float>() : rho_; }

 private:
  Ar1Rows rows();
  void set(int j, double rho);

  const Kernels* kernels_ = &kernels();
  int predictors_;
  int width_;
  int time_points_;
  bool fixed_;
  /// Empty when time is even.
  std::vector<float> gaps_;
  AlignedVector<float> step_u_;
  AlignedVector<float> log_u_;
  AlignedVector<float> rho_;
};

}  // namespace tvnet
