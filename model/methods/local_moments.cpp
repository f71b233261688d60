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

std::vector<LocalMoments> local_moments(const Regression& products, double bandwidth) {
  const TimeGroups& groups = products.groups;
  const Eigen::Index nodes = products.predictors();
  const int fits = bandwidth == pooled_bandwidth ? 1 : groups.count();
  std::vector<LocalMoments> moments(fits,
                                    {Eigen::VectorXd::Zero(nodes), Eigen::MatrixXd::Zero(nodes, nodes)});
  std::vector<double> total_weight(fits);
  for (int u = 0; u < groups.count(); ++u) {
    if (groups.sizes[u] == 0) continue;
    for (int t = 0; t < fits; ++t) {
      const double weight = kernel_weight(groups, t, u, bandwidth);
      if (weight < 1e-100) continue;
      moments[t].covariance += weight * products.gram[u];
      moments[t].mean += weight * products.x_sum.col(u);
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

MomentSource::MomentSource(const PreparedData& data, double bandwidth) : data_(&data), bandwidth_(bandwidth) {
  if (data.is_screened()) return;
  shared_ = std::make_shared<std::vector<LocalMoments>>(
      local_moments(data.regressions().products(first_numbers(data.genes())), bandwidth));
}

Neighbourhood MomentSource::around(int target, std::span<const int> predictors) const {
  if (shared_) return {shared_, target, {predictors.begin(), predictors.end()}};
  const Regression products = data_->regressions().products(with_target_last(predictors, target));
  const auto count = static_cast<int>(predictors.size());
  return {std::make_shared<std::vector<LocalMoments>>(local_moments(products, bandwidth_)), count,
          first_numbers(count)};
}

std::vector<int> with_target_last(std::span<const int> predictors, int target) {
  std::vector<int> genes(predictors.begin(), predictors.end());
  genes.push_back(target);
  return genes;
}

}  // namespace tvnet
