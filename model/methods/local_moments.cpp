#include "model/methods/local_moments.hpp"

#include <cmath>

namespace tvnet {
namespace {

double kernel_weight(const TimeGroups& groups, int t, int u, double bandwidth) {
  if (t == u) return 1;
  if (bandwidth == per_time_bandwidth) return 0;
  const double mean_gap = (groups.times.back() - groups.times.front()) / (groups.count() - 1);
  const double distance = (groups.times[t] - groups.times[u]) / mean_gap / bandwidth;
  return std::exp(-distance * distance / 2);
}

}  // namespace

std::vector<LocalMoments> local_moments(const GroupedData& data, double bandwidth) {
  const TimeGroups& groups = data.groups;
  const Eigen::Index nodes = data.values.cols();
  const int fits = bandwidth == pooled_bandwidth ? 1 : groups.count();
  std::vector<LocalMoments> moments(fits,
                                    {Eigen::VectorXd::Zero(nodes), Eigen::MatrixXd::Zero(nodes, nodes)});
  std::vector<double> total_weight(fits);
  for (int u = 0; u < groups.count(); ++u) {
    if (groups.sizes[u] == 0) continue;
    const Eigen::MatrixXd rows = data.values.middleRows(groups.start(u), groups.sizes[u]);
    const Eigen::MatrixXd gram = rows.transpose() * rows;
    const Eigen::VectorXd sums = rows.colwise().sum();
    for (int t = 0; t < fits; ++t) {
      const double weight = kernel_weight(groups, t, u, bandwidth);
      if (weight < 1e-100) continue;
      moments[t].covariance += weight * gram;
      moments[t].mean += weight * sums;
      total_weight[t] += weight * groups.sizes[u];
    }
  }
  for (int t = 0; t < fits; ++t) {
    if (total_weight[t] == 0) continue;
    auto& [mean, covariance] = moments[t];
    mean /= total_weight[t];
    covariance = covariance / total_weight[t] - mean.lazyProduct(mean.transpose());
  }
  return moments;
}

}  // namespace tvnet
