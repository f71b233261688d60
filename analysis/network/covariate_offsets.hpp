#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "model/data/replicates.hpp"

namespace tvnet {

/// What covariates add to a module's expression in each cell, so that a time with more cells of one type or
/// batch does not seem to rise. Their effects are the same at all times, and are learnt within blocks. An
/// effect that goes wholly with time, such as a batch for each day, thus stays with the time.
///
/// Totals, exact times, replicates and categories of more than 100 levels are left out.
class CovariateOffsets {
 public:
  CovariateOffsets(std::span<const Covariate> covariates, const BlockedSamples& blocked);

  /// For values of the blocked samples. The offsets have mean 0. With `as_factors`, their exponentials
  /// multiply the values, as in a gamma regression.
  [[nodiscard]] std::vector<double> of(std::span<const double> values, bool as_factors) const;

 private:
  void centre_within_blocks(std::span<double> values) const;

  std::vector<int> sizes_;
  /// Each has a value for every blocked sample, and mean 0.
  std::vector<std::vector<double>> columns_;
  /// The inverse of their products within blocks.
  Eigen::MatrixXd inverse_;
};

}  // namespace tvnet
