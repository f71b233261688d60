#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <vector>

namespace tvnet {

/// The network that a data set was drawn from: what generators make and what estimates are scored against.
/// A weight is the coefficient of the predictor in the target's regression, on the scale of the data, and is
/// exactly 0 where there is no edge. Only joined pairs are stored, and equal paths only once.
class TrueNetwork {
 public:
  struct Neighbour {
    int node = 0;
    /// The number of its path of T weights.
    int path = 0;
  };

  int nodes = 0;
  int time_points = 0;
  /// Each node's standard deviation over all samples, before counts and dropout.
  std::vector<double> node_sd;

  TrueNetwork() = default;
  /// Without edges, and with standard deviations of 1.
  TrueNetwork(int node_count, int time_count);
  /// From `weights[(target * nodes + predictor) * T + t]`, which need not be symmetric. A node's entries for
  /// itself are ignored. Throws std::invalid_argument for another size.
  static TrueNetwork from_dense(int node_count, int time_count, std::span<const double> weights);

  /// Gives both directions of a pair these T weights, in place of any that they had.
  void join(int first, int second, const std::vector<double>& weights);
  void scale(double factor);

  /// Ascending. Every other node has weight 0 at all times.
  [[nodiscard]] std::span<const Neighbour> neighbours(int target) const { return rows_[target]; }
  [[nodiscard]] std::span<const double> path(Neighbour neighbour) const {
    return std::span(weights_).subspan(static_cast<std::size_t>(neighbour.path) * time_points, time_points);
  }
  /// The T weights of any pair.
  [[nodiscard]] std::span<const double> path(int target, int predictor) const;
  [[nodiscard]] std::span<const double> zero_path() const { return path(Neighbour()); }

  [[nodiscard]] double weight(int target, int predictor, int t) const { return path(target, predictor)[t]; }
  [[nodiscard]] bool has_edge(int target, int predictor, int t) const {
    return weight(target, predictor, t) != 0;
  }
  /// Dividing y by sd(y) and x by sd(x) turns the coefficient b into b sd(x) / sd(y).
  [[nodiscard]] double standardized(double coefficient, int target, int predictor) const {
    return coefficient != 0 && node_sd[target] > 0 ? coefficient * node_sd[predictor] / node_sd[target] : 0;
  }
  [[nodiscard]] double standardized_weight(int target, int predictor, int t) const {
    return standardized(weight(target, predictor, t), target, predictor);
  }

 private:
  int add_path(std::span<const double> weights);
  void set(int target, Neighbour neighbour);

  std::vector<std::vector<Neighbour>> rows_;
  /// Path after path. The first is all zeros.
  std::vector<double> weights_;
  std::map<std::vector<double>, int> shared_paths_;
};

}  // namespace tvnet
