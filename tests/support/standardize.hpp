#pragma once

#include <Eigen/Core>
#include <cmath>

namespace tvnet::testing {

/// Gives each column mean 0 and sample standard deviation 1, in plain dense algebra.
inline void standardize(Eigen::MatrixXd& values) {
  values.rowwise() -= values.colwise().mean();
  values.colwise().normalize();
  values *= std::sqrt(static_cast<double>(values.rows() - 1));
}

}  // namespace tvnet::testing
