#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "analysis/network/fitted_paths.hpp"

namespace tvnet {

/// The paper's phi.
inline constexpr double default_threshold = 0.05;

/// Genes i and j have two coefficients at time t, one from each gene's fit; a predictor that screening left
/// out counts as 0. The pair's weight is the one that is smaller (`min`) or larger (`max`) in absolute value,
/// with its sign. So under `min`, the rule of Kolar et al. and of the paper, |weight| > phi exactly when both
/// coefficients exceed phi.
enum class Symmetrize : std::uint8_t { min, max };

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

Network build_network(const FittedPaths& paths, Symmetrize rule);

/// Compared in single precision, so that a weight that is written as 0.05 does not exceed 0.05.
inline bool is_edge(float weight, double threshold) {
  return std::abs(weight) > static_cast<float>(threshold);
}

/// Of links that are sorted strongest first, those that are an edge at some time.
std::span<const Link> links_above(std::span<const Link> links, double threshold);

}  // namespace tvnet
