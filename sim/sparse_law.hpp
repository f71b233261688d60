#pragma once

#include <Eigen/SparseCore>
#include <span>

#include "model/base/random.hpp"
#include "model/data/true_network.hpp"

namespace tvnet {

/// The symmetric weights B among some nodes at one time. Nothing here forms a dense nodes x nodes matrix.
using SparseWeights = Eigen::SparseMatrix<double, Eigen::RowMajor>;

/// `block` is ascending, and has no edge to another node at time t.
SparseWeights sparse_weights(const TrueNetwork& network, std::span<const int> block, int t);

/// By Lanczos iteration from a fixed start, until the value stops changing.
double lanczos_largest_eigenvalue(const SparseWeights& weights);

/// (I - B)^(-1/2) times `normals`, to about 12 digits: independent N(0, I) columns become N(0, (I - B)⁻¹).
///
/// A clique with one weight has a closed form. Otherwise x^(-1/2) is expanded in Chebyshev polynomials over
/// the spectrum of I - B, which needs only products with B; a Cholesky factor of a random graph fills in.
/// Throws InputError unless I - B is positive definite.
Eigen::MatrixXd apply_covariance_root(const SparseWeights& weights, const Eigen::MatrixXd& normals);

/// Nodes x samples: Algorithm 2 at noise level 1, sweep by sweep from 0. The first sample follows `burn_in`
/// sweeps, and each other `thin` more. Throws InputError unless I - B is positive definite.
Eigen::MatrixXd sweep_chain(const SparseWeights& weights, int samples, std::int64_t burn_in, int thin,
                            Rng& rng);

/// Throws the InputError for weights whose I - B is not positive definite.
[[noreturn]] void refuse_strong_edges();

}  // namespace tvnet
