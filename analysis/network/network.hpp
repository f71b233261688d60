#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "model/methods/estimate.hpp"

namespace tvnet {

/// The paper's phi.
inline constexpr double default_threshold = 0.05;

/// A pair of genes whose weight is not 0 at every time.
struct Link {
  int gene1 = 0;
  int gene2 = 0;
  /// The largest absolute weight over time.
  float strength = 0;
  /// Where its T weights start in `Network::weights`.
  std::size_t first_weight = 0;
};

/// The network at every threshold at once.
struct Network {
  std::vector<std::string> genes;
  std::vector<std::string> times;
  std::vector<bool> fitted;
  /// Strongest first, with gene1 < gene2.
  std::vector<Link> links;
  /// Pairs that `min` cannot judge because gene2 has no fit, weighted by gene1's fit alone. Strongest first.
  std::vector<Link> unconfirmed;
  std::vector<float> weights;

  [[nodiscard]] std::span<const float> weights_of(const Link& link) const {
    return {weights.data() + link.first_weight, times.size()};
  }
};

/// A pair's weights are those that `rule` makes of its two directions. Throws std::invalid_argument for
/// `none`, for an estimate without weights, and unless there is a name for each node and time.
Network build_network(const Estimate& estimate, std::vector<std::string> genes,
                      std::vector<std::string> times, Symmetrize rule);

/// Compared in single precision, so that a weight that is written as 0.05 does not exceed 0.05.
inline bool is_edge(float weight, double threshold) {
  return std::abs(weight) > static_cast<float>(threshold);
}

/// Of links that are sorted strongest first, those that are an edge at some time.
std::span<const Link> links_above(std::span<const Link> links, double threshold);

/// Calls `visit(link, t, weight)`.
template <typename Visit>
void for_each_edge(const Network& network, double threshold, Visit visit) {
  for (const Link& link : links_above(network.links, threshold)) {
    const auto weights = network.weights_of(link);
    for (std::size_t t = 0; t < weights.size(); ++t) {
      if (is_edge(weights[t], threshold)) visit(link, t, weights[t]);
    }
  }
}

}  // namespace tvnet
