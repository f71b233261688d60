#pragma once

#include <Eigen/Core>

#include "model/methods/switching/path_filter.hpp"

namespace tvnet {

/// Tells when a chain has run half of the sweeps that bring each of its probabilities to a standard error.
/// Errors come from the variance between batches of sweeps. The second half has no say in the chain's length,
/// so it can still be held against the first.
class Settling {
 public:
  Settling(int predictors, int times, double error);

  /// The filter has smoothed path j.
  void add(int j, const PathFilter& filter);
  /// Ends a sweep, and returns whether as many again will do.
  bool is_halfway();

 private:
  double error_;
  int sweeps_ = 0;
  /// Of this batch: each path's visits, and the sums of its probabilities, T x P.
  Eigen::ArrayXd visits_;
  Eigen::ArrayXXd batch_;
  /// Of the earlier batches' means.
  Eigen::ArrayXXd sums_;
  Eigen::ArrayXXd squares_;
};

}  // namespace tvnet
