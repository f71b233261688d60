#include "sim/gibbs_chain.hpp"

namespace tvnet {
namespace {

Transition one_sweep(const Eigen::MatrixXd& weights) {
  const Eigen::Index size = weights.rows();
  const Eigen::MatrixXd minus_weights = -weights;
  Eigen::MatrixXd inverse = Eigen::MatrixXd::Identity(size, size);
  minus_weights.triangularView<Eigen::UnitLower>().solveInPlace(inverse);
  const Eigen::MatrixXd upper = weights.triangularView<Eigen::StrictlyUpper>();
  return {inverse * upper, inverse * inverse.transpose()};
}

Transition compose(const Transition& first, const Transition& second) {
  const Eigen::MatrixXd carried = second.matrix * first.covariance;
  Transition both{second.matrix * first.matrix, carried * second.matrix.transpose()};
  both.covariance += second.covariance;
  return both;
}

/// The start has no effect left that a double could hold, so further sweeps change nothing. Stopping here
/// also keeps the products out of the slow subnormal numbers.
bool has_forgotten(const Transition& move) { return move.matrix.cwiseAbs().maxCoeff() < 1e-20; }

}  // namespace

Transition gibbs_transition(const Eigen::MatrixXd& weights, std::int64_t sweeps) {
  const Eigen::Index size = weights.rows();
  Transition total{Eigen::MatrixXd::Identity(size, size), Eigen::MatrixXd::Zero(size, size)};
  Transition power = one_sweep(weights);
  for (; sweeps > 0; sweeps /= 2) {
    if (has_forgotten(power)) return power;
    if (sweeps % 2 == 1) total = compose(total, power);
    if (sweeps > 1) power = compose(power, power);
  }
  return total;
}

}  // namespace tvnet
