#include "model/methods/graphical/precision_validation.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <numeric>
#include <utility>

#include "model/methods/graphical/dense_algebra.hpp"
#include "model/methods/local_moments.hpp"

namespace tvnet {
namespace {

std::vector<LocalMoments> group_moments(const RegressionBuilder& data) {
  return local_moments(data.products(first_numbers(data.genes())), per_time_bandwidth);
}

CovariancePath weighted_by_size(std::vector<LocalMoments> moments, const TimeGroups& groups) {
  CovariancePath path;
  for (int t = 0; t < groups.count(); ++t) {
    path.covariances.push_back(std::move(moments[t].covariance));
    path.weights.push_back(1.0 * groups.sizes[t] * groups.count() / groups.samples());
  }
  return path;
}

/// Gene j's residual is x' K[, j] / K[j, j].
double squared_residuals(const Eigen::MatrixXd& precision, const Eigen::MatrixXd& products) {
  const Eigen::ArrayXd squares = matrix_product(products, precision).cwiseProduct(precision).colwise().sum();
  return (squares / precision.diagonal().array().square()).sum();
}

}  // namespace

CovariancePath group_covariances(const RegressionBuilder& data) {
  return weighted_by_size(group_moments(data), data.groups());
}

PrecisionValidation::PrecisionValidation(const RegressionBuilder& data, std::span<const int> fold_of_sample,
                                         Context& context)
    : folds_(std::ranges::max(fold_of_sample) + 1),
      predictions_(1.0 * data.groups().samples() * data.genes()) {
  context.for_each(std::ssize(folds_), "", [&](std::int64_t f) {
    std::vector<int> held_out;
    std::vector<int> kept;
    for (int sample = 0; sample < std::ssize(fold_of_sample); ++sample)
      (fold_of_sample[sample] == f ? held_out : kept).push_back(sample);
    std::vector<LocalMoments> fitted = group_moments(data.subset(kept));
    const RegressionBuilder tested = data.subset(held_out);
    const std::vector<LocalMoments> moments = group_moments(tested);
    for (std::size_t t = 0; t < moments.size(); ++t) {
      const Eigen::VectorXd offset = moments[t].mean - fitted[t].mean;
      folds_[f].held_out.emplace_back(tested.groups().sizes[t] *
                                      (moments[t].covariance + offset.lazyProduct(offset.transpose())));
    }
    folds_[f].fitted = weighted_by_size(std::move(fitted), data.groups());
  });
}

double PrecisionValidation::largest_penalty() const {
  double largest = 0;
  for (const Fold& fold : folds_) {
    for (std::size_t t = 0; t < fold.held_out.size(); ++t) {
      const Eigen::MatrixXd& covariance = fold.fitted.covariances[t];
      for (Eigen::Index j = 1; j < covariance.cols(); ++j)
        largest = std::max(largest, fold.fitted.weights[t] * covariance.col(j).head(j).cwiseAbs().maxCoeff());
    }
  }
  return largest;
}

double PrecisionValidation::error(const PathPenalty& penalty, Context& context) {
  const double tolerance = std::min(penalty.sparsity() / 20, 0.01);  // well below a step between penalties
  std::vector<double> sums(folds_.size());
  context.for_each(std::ssize(folds_), "", [&](std::int64_t f) {
    Fold& fold = folds_[f];
    fold.precisions = fold.start;
    if (!solve_precisions(fold.fitted, penalty, tolerance, fold.precisions, context)) {
      fold.precisions.clear();
      sums[f] = std::numeric_limits<double>::infinity();
    }
    for (std::size_t t = 0; t < fold.precisions.size(); ++t)
      sums[f] += squared_residuals(fold.precisions[t], fold.held_out[t]);
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0) / predictions_;
}

void PrecisionValidation::start_from_latest() {
  for (Fold& fold : folds_) fold.start.swap(fold.precisions);
}

}  // namespace tvnet
