#pragma once

#include <cstddef>
#include <vector>

namespace tvnet {

/// The network that a data set was drawn from: what generators make and what estimates are scored against.
struct TrueNetwork {
  int nodes = 0;
  int time_points = 0;
  /// The coefficient of the predictor in the target's regression, on the scale of the data. It is symmetric
  /// in the two nodes, and exactly 0 where there is no edge.
  std::vector<double> weight;
  /// Each node's standard deviation over all samples, before counts and dropout.
  std::vector<double> node_sd;

  [[nodiscard]] std::size_t index(int target, int predictor, int t) const {
    return (static_cast<std::size_t>(target) * nodes + predictor) * time_points + t;
  }
  [[nodiscard]] bool has_edge(int target, int predictor, int t) const {
    return weight[index(target, predictor, t)] != 0;
  }
  void join(int first, int second, int t, double value) {
    weight[index(first, second, t)] = weight[index(second, first, t)] = value;
  }
  /// Dividing y by sd(y) and x by sd(x) turns the coefficient b into b sd(x) / sd(y).
  [[nodiscard]] double standardized_weight(int target, int predictor, int t) const {
    return node_sd[target] > 0 ? weight[index(target, predictor, t)] * node_sd[predictor] / node_sd[target]
                               : 0;
  }
};

inline TrueNetwork empty_network(int nodes, int time_points) {
  return {nodes, time_points, std::vector<double>(static_cast<std::size_t>(nodes) * nodes * time_points),
          std::vector<double>(nodes, 1)};
}

}  // namespace tvnet
