#include <cmath>

#include "model/methods/baselines.hpp"
#include "model/methods/local_moments.hpp"

namespace tvnet {
namespace {

double absolute_correlation(const Eigen::MatrixXd& covariance, int i, int j) {
  if (covariance(i, i) < constant_variance || covariance(j, j) < constant_variance) return 0;
  return std::abs(covariance(i, j)) / std::sqrt(covariance(i, i) * covariance(j, j));
}

EdgeEstimates fit_correlation(const MethodInput& input, const Settings& settings) {
  GroupedData data = *input.data;
  standardize(data.values);
  const bool per_time = settings.flag("per_time");
  const std::vector<LocalMoments> moments =
      local_moments(data, per_time ? per_time_bandwidth : pooled_bandwidth);

  EdgeEstimates edges = blank_estimates(input);
  for (int row = 0; row < std::ssize(edges.targets); ++row) {
    for (int j = 0; j < edges.nodes; ++j) {
      if (j == edges.targets[row]) continue;
      for (int t = 0; t < edges.time_points; ++t) {
        const double score =
            absolute_correlation(moments[per_time ? t : 0].covariance, j, edges.targets[row]);
        edges.score[edges.index(row, j, t)] = static_cast<float>(score);
      }
    }
  }
  return edges;
}

}  // namespace

MethodKind correlation_method() { return {"correlation", {per_time_parameter()}, fit_correlation}; }

}  // namespace tvnet
