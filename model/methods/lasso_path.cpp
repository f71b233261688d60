#include "model/methods/lasso_path.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace tvnet {
namespace {

constexpr int max_lasso_passes = 1000000;

/// One pass over the coordinates. Returns the largest C_jj (change in b_j)².
double descend(const Eigen::MatrixXd& covariance, int target, double penalty, double* coefficients,
               Eigen::VectorXd& gradient) {
  double largest = 0;
  for (int j = 0; j < gradient.size(); ++j) {
    if (coefficients[j] == 0 && std::abs(gradient[j]) <= penalty) continue;
    const double variance = covariance(j, j);
    if (j == target || variance < constant_variance) continue;
    const double pull = gradient[j] + variance * coefficients[j];
    const double updated = (pull - std::clamp(pull, -penalty, penalty)) / variance;
    const double change = updated - coefficients[j];
    coefficients[j] = updated;
    gradient -= change * covariance.col(j);
    largest = std::max(largest, variance * change * change);
  }
  return largest;
}

}  // namespace

LassoPath::LassoPath(const LocalMoments& moments, std::vector<int> targets)
    : moments_(moments),
      targets_(std::move(targets)),
      coefficients_(Eigen::MatrixXd::Zero(moments_.mean.size(), std::ssize(targets_))) {}

double LassoPath::largest_penalty() const {
  double largest = 0;
  for (const int target : targets_) {
    for (int j = 0; j < coefficients_.rows(); ++j) {
      if (j != target) largest = std::max(largest, std::abs(moments_.covariance(j, target)));
    }
  }
  return largest;
}

void LassoPath::solve(double penalty, double tolerance) {
  const Eigen::MatrixXd& covariance = moments_.covariance;
  Eigen::VectorXd gradient;
  for (int row = 0; row < std::ssize(targets_); ++row) {
    auto b = coefficients_.col(row);
    gradient = covariance.col(targets_[row]);
    for (int j = 0; j < b.size(); ++j) {
      if (b[j] != 0) gradient -= b[j] * covariance.col(j);
    }
    for (int pass = 1; descend(covariance, targets_[row], penalty, b.data(), gradient) >= tolerance; ++pass) {
      if (pass == max_lasso_passes) {
        throw std::runtime_error(fmt::format("the lasso did not converge at penalty {}: raise it", penalty));
      }
    }
  }
}

// The residual is w' x for w = the target's unit vector less b, so its mean square is w' C w + (w' shift)².
double LassoPath::squared_error(const LocalMoments& other, int count) const {
  const Eigen::VectorXd shift = other.mean - moments_.mean;
  double sum = 0;
  for (int row = 0; row < std::ssize(targets_); ++row) {
    const int target = targets_[row];
    const auto b = coefficients_.col(row);
    Eigen::VectorXd spread = other.covariance.col(target);
    for (int j = 0; j < b.size(); ++j) {
      if (b[j] != 0) spread -= b[j] * other.covariance.col(j);
    }
    sum += spread[target] - b.dot(spread) + std::pow(shift[target] - b.dot(shift), 2);
  }
  return count * sum;
}

}  // namespace tvnet
