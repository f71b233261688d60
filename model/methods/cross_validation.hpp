#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "model/base/key.hpp"
#include "model/data/grouped_data.hpp"
#include "model/methods/lasso_path.hpp"

namespace tvnet {

/// Each sample's fold, from 0. Every time group is dealt evenly over the folds, in random order.
std::vector<int> assign_folds(const TimeGroups& groups, int folds, const Key& key);

/// Throws InputError if one cross-validation would hold too many covariances. `fits` is 1 if pooled, or T.
void check_cross_validation_size(int folds, int fits, int nodes);

/// Predicts each sample from the lassos of its own time, fitted without its fold.
class LassoCrossValidation {
 public:
  /// `bandwidth` is that of `local_moments`. Throws InputError past the limit on size.
  LassoCrossValidation(const GroupedData& data, const std::vector<int>& targets,
                       std::span<const int> fold_of_sample, double bandwidth);

  [[nodiscard]] double largest_penalty() const;

  /// The mean squared error over samples and targets. It is fastest when the penalties fall.
  double error(double penalty);

 private:
  struct Split {
    LassoPath path;
    Eigen::MatrixXd held_out;
  };
  std::vector<Split> splits_;
  double predictions_;
};

}  // namespace tvnet
