#include "tests/support/dense_sampler.hpp"

#include <Eigen/Cholesky>
#include <cmath>
#include <utility>

namespace tvnet {

Eigen::MatrixXd ar1_matrix(double rho, const std::vector<double>& positions) {
  const auto size = std::ssize(positions);
  Eigen::MatrixXd r(size, size);
  for (int t = 0; t < size; ++t) {
    for (int u = 0; u <= t; ++u) r(t, u) = r(u, t) = std::pow(rho, positions[t] - positions[u]);
  }
  return r;
}

DenseSampler::DenseSampler(Eigen::MatrixXd x, Eigen::VectorXd y, TimeGroups groups, ModelOptions model,
                           const Key& key)
    : b(Eigen::MatrixXd::Constant(groups.count(), x.cols(), 1e-3)),
      rho(Eigen::VectorXd::Constant(x.cols(), model.rho.value_or(0.5))),
      a(Eigen::VectorXd::Zero(groups.count())),
      x_(std::move(x)),
      residual_(std::move(y)),
      groups_(std::move(groups)),
      model_(std::move(model)),
      rng_(key),
      nu_(x_.cols()) {
  residual_ -= 1e-3 * x_.rowwise().sum();
  const double span = groups_.times.back() - groups_.times.front();
  for (int t = 0; t < groups_.count(); ++t) {
    positions_.push_back(model_.uneven_time ? groups_.times[t] * (groups_.count() - 1) / span : t);
  }
}

void DenseSampler::sweep() {
  update_intercepts();
  double squares = 0;
  for (int t = 0; t < groups_.count(); ++t) {
    squares += (residual_.segment(groups_.start(t), groups_.sizes[t]).array() - a[t]).square().sum();
  }
  tau = rng_.gamma(1 + groups_.samples() / 2.0) / (1 + squares / 2);
  for (int j = 0; j < x_.cols(); ++j) update_scale(j);
  for (int j = 0; j < x_.cols() && !model_.rho; ++j) update_rho(j);
  for (int j = 0; j < x_.cols(); ++j) update_path(j);
}

void DenseSampler::update_intercepts() {
  const auto draw = [this](int first, int count) {
    const double precision = 1 + count * tau;
    return tau * residual_.segment(first, count).sum() / precision + rng_.normal() / std::sqrt(precision);
  };
  a.setConstant(draw(0, groups_.samples()));
  for (int t = 0; t < groups_.count() && model_.group_intercepts; ++t)
    a[t] = draw(groups_.start(t), groups_.sizes[t]);
}

void DenseSampler::update_scale(int j) {
  const double lambda = model_.lambda * (model_.lambda_factors.empty() ? 1 : model_.lambda_factors[j]);
  const Eigen::VectorXd path = b.col(j);
  const double mean = lambda / std::sqrt(path.dot(ar1_matrix(rho[j], positions_).llt().solve(path)));
  const double w = mean * std::pow(rng_.normal() / lambda, 2) / 2;
  const double root = mean * (1 + w - std::sqrt(w * (2 + w)));
  nu_[j] = rng_.uniform() < mean / (mean + root) ? root : mean * mean / root;
}

void DenseSampler::update_rho(int j) {
  const Eigen::VectorXd path = b.col(j);
  const auto log_density = [&](double value) {
    const Eigen::LLT<Eigen::MatrixXd> r(ar1_matrix(value, positions_));
    return model_.k * value - r.matrixLLT().diagonal().array().log().sum() -
           nu_[j] * path.dot(r.solve(path)) / 2;
  };
  const double level = log_density(rho[j]) - rng_.exponential();
  double left = 0;
  double right = 1 - 1e-10;
  double point = right * rng_.uniform();
  while (!(log_density(point) > level)) {
    (point < rho[j] ? left : right) = point;
    point = left + (right - left) * rng_.uniform();
  }
  rho[j] = point;
}

void DenseSampler::update_path(int j) {
  const int time_points = groups_.count();
  Eigen::MatrixXd precision = Eigen::MatrixXd::Identity(time_points, time_points) * nu_[j];
  ar1_matrix(rho[j], positions_).llt().solveInPlace(precision);
  Eigen::VectorXd shift(time_points);
  Eigen::VectorXd noise(time_points);
  for (int t = 0; t < time_points; ++t) {
    const auto x = x_.col(j).segment(groups_.start(t), groups_.sizes[t]);
    auto residual = residual_.segment(groups_.start(t), groups_.sizes[t]);
    residual += b(t, j) * x;
    precision(t, t) += tau * x.squaredNorm();
    shift[t] = tau * (x.dot(residual) - a[t] * x.sum());
    noise[t] = rng_.normal();
  }
  const Eigen::LLT<Eigen::MatrixXd> factor(precision);
  const Eigen::VectorXd path = factor.solve(shift) + factor.matrixU().solve(noise);
  b.col(j) = path;
  for (int t = 0; t < time_points; ++t) {
    residual_.segment(groups_.start(t), groups_.sizes[t]) -=
        path[t] * x_.col(j).segment(groups_.start(t), groups_.sizes[t]);
  }
}

}  // namespace tvnet
