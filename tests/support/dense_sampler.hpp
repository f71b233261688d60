#pragma once

#include <Eigen/Core>
#include <vector>

#include "model/base/random.hpp"
#include "model/data/time_groups.hpp"
#include "model/priors/options.hpp"

namespace tvnet {

/// R[t,u] = rho^|position_t - position_u|.
Eigen::MatrixXd ar1_matrix(double rho, const std::vector<double>& positions);

/// The paper's Algorithm 1 for the prior "published", written as plainly as it can be: in double, on the
/// samples, with dense T x T algebra. It shares only the random numbers with the product, and serves as the
/// tests' oracle and the benchmarks' baseline.
class DenseSampler {
 public:
  DenseSampler(Eigen::MatrixXd x, Eigen::VectorXd y, TimeGroups groups, ModelOptions model, const Key& key);

  void sweep();

  /// T x P.
  Eigen::MatrixXd b;
  Eigen::VectorXd rho;
  /// One per group.
  Eigen::VectorXd a;
  double tau = 1;

 private:
  void update_intercepts();
  void update_scale(int j);
  void update_rho(int j);
  void update_path(int j);

  Eigen::MatrixXd x_;
  /// y - x b, without the intercept.
  Eigen::VectorXd residual_;
  TimeGroups groups_;
  ModelOptions model_;
  Rng rng_;
  std::vector<double> positions_;
  Eigen::VectorXd nu_;
};

}  // namespace tvnet
