#include "analysis/network/called_network.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <utility>

namespace tvnet {

Network called_network(const Estimate& estimate, std::span<const EdgeCall> edges,
                       std::vector<std::string> genes, std::vector<std::string> times) {
  Network network{std::move(genes), std::move(times), std::vector<bool>(estimate.nodes), {}, {}, {}};
  for (const TargetEstimate& row : estimate.rows) network.fitted[row.target] = true;
  std::map<GenePair, std::size_t> positions;
  for (const EdgeCall& edge : edges) {
    const auto [position, is_new] = positions.try_emplace({edge.gene1, edge.gene2}, network.links.size());
    if (is_new) {
      network.links.push_back({edge.gene1, edge.gene2, 0, network.weights.size()});
      network.weights.resize(network.weights.size() + network.times.size());
    }
    constexpr float least_weight = 1e-6F;
    const float size = std::max(std::abs(edge.weight), least_weight);
    Link& link = network.links[position->second];
    link.strength = std::max(link.strength, size);
    network.weights[link.first_weight + edge.time] = std::copysign(size, edge.weight);
  }
  std::ranges::stable_sort(network.links, std::greater{}, &Link::strength);
  return network;
}

}  // namespace tvnet
