#pragma once

#include <Eigen/Core>
#include <vector>

#include "model/methods/local_moments.hpp"

namespace tvnet {

/// The lassos of some targets on all other nodes, under one weighting of the samples, as the penalty falls.
///
/// With weights that add up to 1, each minimises glmnet's objective
///
///     Σ_i w_i (y_i - a - x_i b)² / 2 + penalty |b|_1.
///
/// The intercept centres the data, which leaves b' C b / 2 - c' b + penalty |b|_1 in the predictors'
/// covariance C and their covariance c with the target. Coordinate descent keeps g = c - C b and sets b_j =
/// soft(g_j + C_jj b_j, penalty) / C_jj. A coefficient that stays at 0 costs one comparison.
class LassoPath {
 public:
  /// The moments must outlive the path.
  LassoPath(const LocalMoments& moments, std::vector<int> targets);

  /// The smallest penalty at which all coefficients are 0.
  [[nodiscard]] double largest_penalty() const;

  /// Starts from the last solution, and stops when no C_jj (change in b_j)² of a pass reaches `tolerance`.
  /// Throws std::runtime_error if that never happens.
  void solve(double penalty, double tolerance);

  /// Nodes x targets, with 0 for a target itself.
  [[nodiscard]] const Eigen::MatrixXd& coefficients() const { return coefficients_; }

  /// The sum of squared prediction errors over `count` other samples, which have these moments, and all
  /// targets.
  [[nodiscard]] double squared_error(const LocalMoments& other, int count) const;

 private:
  const LocalMoments& moments_;
  std::vector<int> targets_;
  Eigen::MatrixXd coefficients_;
};

}  // namespace tvnet
