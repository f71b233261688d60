#pragma once

#include <Eigen/Core>
#include <mutex>
#include <span>
#include <vector>

#include "model/base/context.hpp"
#include "model/data/regression.hpp"
#include "model/data/screening.hpp"

namespace tvnet {

/// The correlations of all genes with each other in each time group, from two passes over the data. Screening
/// by windows and every regression are then cut out of them, at a cost that does not depend on the number
/// of samples. They are worked out at their first use. Threads may use them at once.
class GroupProducts {
 public:
  /// Whether they take at most 600 MB.
  static bool fit_in_memory(int genes, int time_points) { return 1.0 * genes * genes * time_points <= 1.5e8; }

  /// `standardize` is as for RegressionBuilder.
  GroupProducts(DataView data, bool standardize) : data_(std::move(data)), standardize_(standardize) {}

  /// As Screener with the score `windows`.
  [[nodiscard]] std::vector<Screened> screen(std::span<const int> targets, const ScreeningOptions& options,
                                             Context& context);
  [[nodiscard]] Regression regression(int target, std::span<const int> predictors);

 private:
  void prepare(Context& context);
  void find_moments(int gene);
  void add_samples(int t, int first, int count, Context& context);
  [[nodiscard]] Screened screen_one(int target, std::span<const int> candidates,
                                    std::span<const TimeWindow> windows,
                                    const ScreeningOptions& options) const;

  DataView data_;
  bool standardize_;
  std::mutex preparing_;
  bool prepared_ = false;
  /// T x genes: the mean in each group, and the root of the sum of squares around it.
  Eigen::MatrixXd means_;
  Eigen::MatrixXd norms_;
  /// What standardises each gene over all samples.
  Eigen::VectorXd centres_;
  Eigen::VectorXd factors_;
  /// 0 for a gene that is constant in the group.
  std::vector<Eigen::MatrixXf> correlations_;
};

}  // namespace tvnet
