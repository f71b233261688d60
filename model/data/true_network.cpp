#include "model/data/true_network.hpp"

#include <algorithm>
#include <stdexcept>

namespace tvnet {

TrueNetwork::TrueNetwork(int node_count, int time_count)
    : nodes(node_count),
      time_points(time_count),
      node_sd(node_count, 1),
      rows_(node_count),
      weights_(time_count) {}

TrueNetwork TrueNetwork::from_dense(int node_count, int time_count, std::span<const double> weights) {
  if (weights.size() != static_cast<std::size_t>(node_count) * node_count * time_count)
    throw std::invalid_argument("a true network needs nodes x nodes x T weights");
  TrueNetwork network(node_count, time_count);
  for (int target = 0; target < node_count; ++target) {
    for (int predictor = 0; predictor < node_count; ++predictor) {
      const auto own = weights.first(time_count);
      weights = weights.subspan(time_count);
      if (predictor != target && std::ranges::count(own, 0.0) < time_count)
        network.set(target, {predictor, network.add_path(own)});
    }
  }
  return network;
}

void TrueNetwork::join(int first, int second, const std::vector<double>& weights) {
  if (first == second || std::ssize(weights) != time_points)
    throw std::invalid_argument("an edge needs two nodes and a weight for each time");
  const auto [shared, is_new] = shared_paths_.try_emplace(weights);
  if (is_new) shared->second = add_path(weights);
  set(first, {second, shared->second});
  set(second, {first, shared->second});
}

void TrueNetwork::scale(double factor) {
  for (double& value : weights_) value *= factor;
  shared_paths_.clear();
}

std::span<const double> TrueNetwork::path(int target, int predictor) const {
  const std::vector<Neighbour>& row = rows_[target];
  const auto found = std::ranges::lower_bound(row, predictor, {}, &Neighbour::node);
  return found != row.end() && found->node == predictor ? path(*found) : zero_path();
}

int TrueNetwork::add_path(std::span<const double> weights) {
  weights_.insert(weights_.end(), weights.begin(), weights.end());
  return static_cast<int>(weights_.size() / time_points) - 1;
}

void TrueNetwork::set(int target, Neighbour neighbour) {
  std::vector<Neighbour>& row = rows_.at(target);
  if (row.empty() || row.back().node < neighbour.node) {
    row.push_back(neighbour);
    return;
  }
  const auto place = std::ranges::lower_bound(row, neighbour.node, {}, &Neighbour::node);
  if (place->node == neighbour.node) {
    *place = neighbour;
  } else {
    row.insert(place, neighbour);
  }
}

}  // namespace tvnet
