#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "model/base/key.hpp"
#include "model/data/regression_builder.hpp"
#include "model/methods/lasso_path.hpp"

namespace tvnet {

/// Each sample's fold, from 0. Every time group is dealt evenly over the folds, in random order.
std::vector<int> assign_folds(const TimeGroups& groups, int folds, const Key& key);

/// The most entries that the covariances of one cross-validation may have: folds x fits x genes x genes,
/// summed over its blocks. `fits` is 1 if pooled, or T.
inline constexpr double max_cross_validation_entries = 5e7;

/// Some genes, and the positions among them of the targets that are each regressed on all the others.
struct GeneBlock {
  std::vector<int> genes;
  std::vector<int> targets;
};

/// Predicts each sample from the lassos of its own time, fitted without its fold.
class LassoCrossValidation {
 public:
  /// `bandwidth` is that of `local_moments`.
  LassoCrossValidation(const RegressionBuilder& data, std::span<const GeneBlock> blocks,
                       std::span<const int> fold_of_sample, double bandwidth, Context& context);

  [[nodiscard]] double largest_penalty() const;
  /// The mean squared error over samples and targets. It is fastest when the penalties fall.
  double error(double penalty, Context& context);

 private:
  /// One block without one fold.
  struct Split {
    std::vector<LocalMoments> fitted;
    std::vector<LassoPath> paths;
    /// One for each path.
    std::vector<LocalMoments> held_out;
    std::vector<int> held_out_sizes;
  };

  std::vector<Split> splits_;
  double predictions_ = 0;
};

}  // namespace tvnet
