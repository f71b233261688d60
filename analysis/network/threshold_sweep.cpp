#include "analysis/network/threshold_sweep.hpp"

#include <algorithm>

#include "analysis/network/components.hpp"

namespace tvnet {
namespace {

std::vector<double> sweep_levels(float strongest, double chosen) {
  std::vector<double> levels{0};
  for (double decade = 1; is_edge(strongest, levels.back()); decade *= 10) {
    for (const double digit : {1, 2, 5}) {
      if (is_edge(strongest, levels.back())) levels.push_back(digit * decade / 1000);
    }
  }
  const auto place = std::ranges::lower_bound(levels, chosen);
  if (place == levels.end() || *place != chosen) levels.insert(place, chosen);
  return levels;
}

/// Lowers the threshold step by step, so that each edge is joined once.
void sweep_one_time(const Network& network, std::size_t t, std::vector<SweepStep>& steps) {
  std::vector<std::vector<std::pair<int, int>>> appearing(steps.size());
  for (const Link& link : network.links) {
    const float weight = network.weights[link.first_weight + t];
    std::size_t passed = 0;
    while (passed < steps.size() && is_edge(weight, steps[passed].threshold)) ++passed;
    if (passed > 0) appearing[passed - 1].emplace_back(link.gene1, link.gene2);
  }
  Components components(network.genes.size());
  std::int64_t edges = 0;
  for (std::size_t step = steps.size(); step-- > 0;) {
    for (const auto& [gene1, gene2] : appearing[step]) components.join(gene1, gene2);
    edges += std::ssize(appearing[step]);
    steps[step].sizes.push_back({edges, components.connected(), components.largest()});
  }
}

}  // namespace

std::vector<SweepStep> sweep_threshold(const Network& network, double chosen) {
  std::vector<SweepStep> steps;
  for (const double level :
       sweep_levels(network.links.empty() ? 0 : network.links.front().strength, chosen)) {
    steps.push_back({level, {}});
  }
  for (std::size_t t = 0; t < network.times.size(); ++t) sweep_one_time(network, t, steps);
  return steps;
}

}  // namespace tvnet
