#include "sim/sparse_law.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

#include "model/base/error.hpp"

namespace tvnet {
namespace {

/// The weight, if every pair is joined by the same. The eigenvalues of I - B are then 1 + w (1 - n), along
/// the mean, and 1 + w.
std::optional<double> clique_weight(const SparseWeights& weights) {
  const Eigen::Index size = weights.rows();
  if (size < 2 || weights.nonZeros() != size * (size - 1)) return std::nullopt;
  const double weight = weights.coeffs()[0];
  if ((weights.coeffs() != weight).any()) return std::nullopt;
  if (weight <= -1 || weight * static_cast<double>(size - 1) >= 1) refuse_strong_edges();
  return weight;
}

double smallest_precision_eigenvalue(const SparseWeights& weights) {
  const double smallest = 1 - lanczos_largest_eigenvalue(weights);
  if (smallest <= 0) refuse_strong_edges();
  return smallest;
}

/// Of x^(-1/2) on [low, high]. They shrink by (√high - √low) / (√high + √low) each.
std::vector<double> inverse_root_series(double low, double high) {
  const double ratio = std::sqrt(low / high);
  const int terms = 2 + static_cast<int>(std::log(1e-13) / std::log((1 - ratio) / (1 + ratio)));
  std::vector<double> series(terms);
  for (int point = 0; point < terms; ++point) {
    const double angle = std::numbers::pi * (point + 0.5) / terms;
    const double value = 1 / std::sqrt(std::lerp(low, high, (1 + std::cos(angle)) / 2));
    for (int k = 0; k < terms; ++k) series[k] += (k == 0 ? 1 : 2) * value * std::cos(k * angle) / terms;
  }
  return series;
}

}  // namespace

void refuse_strong_edges() { throw InputError("the network's edges are too strong to have a joint law"); }

SparseWeights sparse_weights(const TrueNetwork& network, std::span<const int> block, int t) {
  const auto size = std::ssize(block);
  std::vector<int> position(network.nodes);
  Eigen::Index most = 0;
  for (int i = 0; i < size; ++i) {
    position[block[i]] = i;
    most += std::ssize(network.neighbours(block[i]));
  }
  SparseWeights weights(size, size);
  weights.reserve(most);
  for (int i = 0; i < size; ++i) {
    weights.startVec(i);
    for (const TrueNetwork::Neighbour other : network.neighbours(block[i])) {
      if (const double weight = network.path(other)[t]; weight != 0)
        weights.insertBack(i, position[other.node]) = weight;
    }
  }
  weights.finalize();
  return weights;
}

double lanczos_largest_eigenvalue(const SparseWeights& weights) {
  constexpr int max_steps = 2000;
  constexpr int steps_per_check = 25;
  Rng rng(Key().with("lanczos"));
  Eigen::VectorXd current(weights.rows());
  for (double& value : current) value = rng.normal();
  current.normalize();
  Eigen::VectorXd previous = Eigen::VectorXd::Zero(weights.rows());
  Eigen::VectorXd diagonal(max_steps);
  Eigen::VectorXd beside(max_steps);
  double largest = -std::numeric_limits<double>::infinity();
  for (int step = 0; step < max_steps; ++step) {
    Eigen::VectorXd next = weights * current;
    const double length = next.norm();
    if (step > 0) next -= beside[step - 1] * previous;
    diagonal[step] = next.dot(current);
    next -= diagonal[step] * current;
    beside[step] = next.norm();
    const bool exhausted = beside[step] <= 1e-12 * length;
    if (exhausted || (step + 1) % steps_per_check == 0) {
      Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
      solver.computeFromTridiagonal(diagonal.head(step + 1), beside.head(step), Eigen::EigenvaluesOnly);
      const double before = std::exchange(largest, solver.eigenvalues().maxCoeff());
      if (exhausted || largest - before <= 1e-13 * std::abs(largest)) break;
    }
    previous = std::exchange(current, next / beside[step]);
  }
  return largest;
}

Eigen::MatrixXd apply_covariance_root(const SparseWeights& weights, const Eigen::MatrixXd& normals) {
  if (const std::optional<double> weight = clique_weight(weights)) {
    const Eigen::RowVectorXd means = normals.colwise().mean();
    const double along_mean = 1 - *weight * static_cast<double>(weights.rows() - 1);
    return ((normals.rowwise() - means) / std::sqrt(1 + *weight)).rowwise() + means / std::sqrt(along_mean);
  }
  // Lanczos approaches the ends of the spectrum from inside, hence the margins.
  const double low = 0.9 * smallest_precision_eigenvalue(weights);
  const double high = 1.05 * (1 + lanczos_largest_eigenvalue(-weights));
  const std::vector<double> series = inverse_root_series(low, high);

  // I - B, with [low, high] mapped to [-1, 1], is shift I - slope B.
  const double slope = 2 / (high - low);
  const double shift = (2 - high - low) / (high - low);
  using Rows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  Rows current = normals;
  Rows previous = Rows::Zero(normals.rows(), normals.cols());
  Rows sum = series[0] * current;
  Rows product;
  for (std::size_t k = 1; k < series.size(); ++k) {
    product.noalias() = weights * current;
    previous = (k == 1 ? 1.0 : 2.0) * (shift * current - slope * product) - previous;
    previous.swap(current);
    sum += series[k] * current;
  }
  return sum;
}

Eigen::MatrixXd sweep_chain(const SparseWeights& weights, int samples, std::int64_t burn_in, int thin,
                            Rng& rng) {
  const std::optional<double> clique = clique_weight(weights);
  if (!clique) smallest_precision_eigenvalue(weights);
  Eigen::VectorXd state = Eigen::VectorXd::Zero(weights.rows());
  const auto sweep_clique = [&](double weight) {
    double total = state.sum();
    for (double& value : state) {
      const double others = total - value;
      value = weight * others + rng.normal();
      total = others + value;
    }
  };
  const auto sweep_edges = [&] {
    for (Eigen::Index i = 0; i < state.size(); ++i) state[i] = weights.row(i).dot(state) + rng.normal();
  };
  Eigen::MatrixXd states(weights.rows(), samples);
  for (int k = 0; k < samples; ++k) {
    for (std::int64_t left = k == 0 ? burn_in : thin; left > 0; --left)
      clique ? sweep_clique(*clique) : sweep_edges();
    states.col(k) = state;
  }
  return states;
}

}  // namespace tvnet
