#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "model/data/time_groups.hpp"

namespace tvnet {

/// The sufficient statistics of one target's regression on P predictors. With them a sweep's cost does not
/// depend on the number of samples. X_t and y_t are the rows of time group t.
struct Regression {
  TimeGroups groups;
  /// X_t' X_t: T symmetric matrices, P x P.
  std::vector<Eigen::MatrixXd> gram;
  /// X_t' y_t and X_t' 1 in column t: P x T.
  Eigen::MatrixXd xy;
  Eigen::MatrixXd x_sum;
  /// y_t' y_t and y_t' 1: length T.
  Eigen::VectorXd yy;
  Eigen::VectorXd y_sum;

  [[nodiscard]] int predictors() const { return static_cast<int>(xy.rows()); }
  [[nodiscard]] int time_points() const { return groups.count(); }
};

/// The most entries that one regression's Gram matrices may have, T x P x P.
inline constexpr double max_gram_entries = 2e8;
/// Throws InputError past that limit.
void check_regression_size(Eigen::Index predictors, int time_points);

/// `x` is samples x predictors, in the order of `groups`; it may have no columns. Nothing is standardised.
Regression make_regression(const Eigen::MatrixXd& x, const Eigen::VectorXd& y, const TimeGroups& groups);

/// Puts another response on the same predictors.
void set_response(Regression& regression, const Eigen::MatrixXd& x, const Eigen::VectorXd& y);

}  // namespace tvnet
