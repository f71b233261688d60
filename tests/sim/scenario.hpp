#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <utility>

#include "sim/generator.hpp"

namespace tvnet::testing {

using Changes = std::vector<std::pair<std::string, Value>>;

inline Simulation simulated(const std::string& name, const Changes& changes, int repetition = 1) {
  const Generator& generator = find_generator(name);
  Settings settings(generator.parameters);
  for (const auto& [key, value] : changes) settings.set(key, value);
  return simulate(generator, settings, Key().with("repetition", repetition));
}

inline Eigen::MatrixXd weights_at(const TrueNetwork& network, int t) {
  Eigen::MatrixXd weights(network.nodes, network.nodes);
  for (int i = 0; i < network.nodes; ++i) {
    for (int j = 0; j < network.nodes; ++j) weights(i, j) = network.weight(i, j, t);
  }
  return weights;
}

/// The second moments about 0 of independent rows.
inline Eigen::MatrixXd second_moments(const Eigen::MatrixXd& rows) {
  return rows.transpose().lazyProduct(rows) / static_cast<double>(rows.rows());
}

/// The largest difference between estimated and true second moments of n Gaussian rows, in standard errors.
inline double largest_z(const Eigen::MatrixXd& estimate, const Eigen::MatrixXd& truth, double n) {
  double largest = 0;
  for (int i = 0; i < truth.rows(); ++i) {
    for (int j = 0; j <= i; ++j) {
      const double se = std::sqrt((truth(i, i) * truth(j, j) + truth(i, j) * truth(i, j)) / n);
      largest = std::max(largest, std::abs(estimate(i, j) - truth(i, j)) / (se + 1e-300));
    }
  }
  return estimate.allFinite() ? largest : INFINITY;
}

}  // namespace tvnet::testing
