#pragma once

#include <Eigen/Core>
#include <cstdint>

namespace tvnet {

/// A linear Gaussian move, x' = matrix x + e with e ~ N(0, covariance).
struct Transition {
  Eigen::MatrixXd matrix;
  Eigen::MatrixXd covariance;
};

/// The effect of `sweeps` sweeps of the paper's Algorithm 2 at noise level 1.
///
/// A sweep draws x_i ~ N(Σ_j B_ij x_j, 1) for i = 1..p in turn. With B = L + U, its parts below and above the
/// diagonal, that is x' = L x' + U x + z, a move with
///
///     M = (I - L)⁻¹ U,    Q = (I - L)⁻¹ (I - L)⁻ᵀ.
///
/// (M1, Q1) followed by (M2, Q2) is (M2 M1, M2 Q1 M2ᵀ + Q2), so repeated squaring reaches m sweeps in log m
/// products. It does not assume that the chain has converged.
Transition gibbs_transition(const Eigen::MatrixXd& weights, std::int64_t sweeps);

}  // namespace tvnet
