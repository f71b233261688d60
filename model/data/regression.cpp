#include "model/data/regression.hpp"

#include <fmt/format.h>
#include <cmath>

#include "model/base/error.hpp"

namespace tvnet {

void check_regression_size(Eigen::Index predictors, int time_points) {
  if (static_cast<double>(predictors * predictors * time_points) <= max_gram_entries) return;
  throw InputError(
      fmt::format("screen leaves {} predictors, but may leave {:.0f} at most with {} time groups", predictors,
                  std::floor(std::sqrt(max_gram_entries / time_points)), time_points));
}

Regression make_regression(const Eigen::MatrixXd& x, const Eigen::VectorXd& y, const TimeGroups& groups) {
  const int time_points = groups.count();
  if (time_points < 1 || time_points > max_time_groups) {
    throw InputError(
        fmt::format("there are {} time groups, but must be 1 to {}", time_points, max_time_groups));
  }
  if (x.rows() != groups.samples() || y.size() != x.rows()) {
    throw InputError(fmt::format("the time groups hold {} samples, the predictors {} and the target {}",
                                 groups.samples(), x.rows(), y.size()));
  }
  check_regression_size(x.cols(), time_points);
  if (!x.allFinite() || !y.allFinite()) throw InputError("the data hold a missing or infinite value");

  Regression regression;
  regression.groups = groups;
  regression.x_sum.resize(x.cols(), time_points);
  for (int t = 0; t < time_points; ++t) {
    Eigen::MatrixXd& gram = regression.gram.emplace_back(Eigen::MatrixXd::Zero(x.cols(), x.cols()));
    if (x.cols() == 0) continue;  // a block of no columns would offset a null pointer
    const auto rows = x.middleRows(groups.start(t), groups.sizes[t]);
    if (rows.size() > 0) gram.selfadjointView<Eigen::Lower>().rankUpdate(rows.transpose());
    gram.triangularView<Eigen::StrictlyUpper>() = gram.transpose();
    regression.x_sum.col(t) = rows.colwise().sum();
  }
  set_response(regression, x, y);
  return regression;
}

void set_response(Regression& regression, const Eigen::MatrixXd& x, const Eigen::VectorXd& y) {
  const TimeGroups& groups = regression.groups;
  regression.xy.resize(x.cols(), groups.count());
  regression.yy.resize(groups.count());
  regression.y_sum.resize(groups.count());
  for (int t = 0; t < groups.count(); ++t) {
    const auto response = y.segment(groups.start(t), groups.sizes[t]);
    regression.yy[t] = response.squaredNorm();
    regression.y_sum[t] = response.sum();
    if (x.cols() == 0) continue;
    regression.xy.col(t) = x.middleRows(groups.start(t), groups.sizes[t]).transpose().lazyProduct(response);
  }
}

}  // namespace tvnet
