#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <span>
#include <vector>

#include "model/data/regression.hpp"

namespace tvnet {

/// A regression in which each gene is centred and scaled within each time group, so that a gene's level and
/// spread at a time say nothing about its edges. With d_t degrees of freedom and noise precision tau_t, the
/// coefficients b of group t have log likelihood
///
///     d_t / 2 (log tau_t - tau_t (yy_t - 2 b' xy_t + b' xx_t b)).
struct GroupCorrelations {
  /// T matrices, P x P. The row and column of a predictor that does not vary there are 0.
  std::vector<Eigen::MatrixXd> xx;
  /// P x T.
  Eigen::MatrixXd xy;
  std::vector<double> yy;
  /// 0 for a group that says nothing: it is too small, or the target does not vary in it.
  std::vector<double> degrees;
  /// False once the predictors no longer have a variance of about 1.
  bool standardized = true;

  [[nodiscard]] int predictors() const { return static_cast<int>(xy.rows()); }
  [[nodiscard]] int times() const { return static_cast<int>(xy.cols()); }
};

enum class Spreads : std::uint8_t {
  /// Each group's own standard deviation, which gives correlations.
  own,
  /// That, shrunk towards the gene's pooled one as far as Bartlett's statistic allows. In small groups a
  /// standard deviation is mostly noise, and dividing by it would pass that noise on to the coefficients.
  pooled_if_alike,
};

/// The mean costs a group one degree of freedom, its own scale another, and covariates `spent[t]`.
GroupCorrelations group_correlations(Regression regression, std::span<const int> spent, Spreads spreads);

}  // namespace tvnet
