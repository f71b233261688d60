#include "sim/marginal_truth.hpp"

#include <fmt/format.h>

#include <Eigen/Cholesky>
#include <cmath>

#include "model/base/error.hpp"
#include "sim/noise.hpp"

namespace tvnet {

std::vector<Parameter> marginal_truth_parameters() {
  using enum ParameterType;
  const std::vector<std::string> truths{"direct", "marginal"};
  return listed_if_set({
      {"truth", text, truths[0], 0, 0, truths,
       "score against the edges, or the correlations that they cause"},
      {"least_correlation", real, 0.0, 0, 1, {}, "with a marginal truth: a smaller correlation is no edge"},
  });
}

void check_marginal_truth(const Settings& settings, int nodes, int time_points) {
  if (settings.is_default("truth")) {
    if (settings.is_default("least_correlation")) return;
    throw InputError(R"(least_correlation is set, but applies only with truth = "marginal")");
  }
  if (suits_dense_algebra(nodes, time_points)) return;
  throw InputError(fmt::format(
      R"(truth is "marginal", which allows 2000 nodes and nodes x nodes x times of 20 million, but there are {} )"
      "nodes at {} times",
      nodes, time_points));
}

TrueNetwork marginal_correlations(const TrueNetwork& direct, double least) {
  const auto nodes = static_cast<std::size_t>(direct.nodes);
  std::vector<double> all(nodes * nodes * direct.time_points);
  for (int t = 0; t < direct.time_points; ++t) {
    for (const std::vector<int>& block : connected_blocks(direct, t)) {
      const Eigen::MatrixXd identity = Eigen::MatrixXd::Identity(std::ssize(block), std::ssize(block));
      const Eigen::MatrixXd precision = identity - dense_weights(direct, block, t);
      const Eigen::MatrixXd covariance = Eigen::LLT<Eigen::MatrixXd>(precision).solve(identity);
      for (int i = 0; i < std::ssize(block); ++i) {
        for (int j = 0; j < i; ++j) {
          const double correlation = covariance(i, j) / std::sqrt(covariance(i, i) * covariance(j, j));
          if (std::abs(correlation) < least) continue;
          all[(block[i] * nodes + block[j]) * direct.time_points + t] = correlation;
          all[(block[j] * nodes + block[i]) * direct.time_points + t] = correlation;
        }
      }
    }
  }
  return TrueNetwork::from_dense(direct.nodes, direct.time_points, all);
}

}  // namespace tvnet
