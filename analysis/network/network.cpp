#include "analysis/network/network.hpp"

#include <algorithm>
#include <tuple>

namespace tvnet {
namespace {

/// Appends the weights of a pair and lists it in `links`, unless they are all 0. `other` may be empty.
void add_link(Network& network, std::vector<Link>& links, Link link, std::span<const float> own,
              std::span<const float> other, Symmetrize rule) {
  link.first_weight = network.weights.size();
  for (std::size_t t = 0; t < own.size(); ++t) {
    const bool take_other =
        !other.empty() && (rule == Symmetrize::min ? std::abs(other[t]) < std::abs(own[t])
                                                   : std::abs(other[t]) > std::abs(own[t]));
    network.weights.push_back(take_other ? other[t] : own[t]);
  }
  link.strength = peak_of(network.weights_of(link));
  if (link.strength > 0) {
    links.push_back(link);
  } else {
    network.weights.resize(link.first_weight);
  }
}

void sort_strongest_first(std::vector<Link>& links) {
  std::sort(links.begin(), links.end(), [](const Link& a, const Link& b) {
    if (a.strength != b.strength) return a.strength > b.strength;
    return std::tie(a.gene1, a.gene2) < std::tie(b.gene1, b.gene2);
  });
}

}  // namespace

Network build_network(const FittedPaths& paths, Symmetrize rule) {
  const int genes = static_cast<int>(paths.genes().size());
  Network network{paths.genes(), paths.times(), std::vector<bool>(genes), {}, {}, {}};
  for (int gene = 0; gene < genes; ++gene) {
    const FittedPaths::Target& fit = paths.target(gene);
    network.fitted[gene] = fit.fitted;
    for (std::size_t j = 0; j < fit.predictors.size(); ++j) {
      const int predictor = fit.predictors[j];
      const auto own = paths.path_at(gene, j);
      const auto other = paths.path(predictor, gene);
      if (!other.empty()) {
        if (gene < predictor) add_link(network, network.links, {gene, predictor}, own, other, rule);
      } else if (rule == Symmetrize::max) {
        add_link(network, network.links, {std::min(gene, predictor), std::max(gene, predictor)}, own, {},
                 rule);
      } else if (!paths.target(predictor).fitted) {
        add_link(network, network.unconfirmed, {gene, predictor}, own, {}, rule);
      }
    }
  }
  sort_strongest_first(network.links);
  sort_strongest_first(network.unconfirmed);
  return network;
}

std::span<const Link> links_above(std::span<const Link> links, double threshold) {
  const auto end = std::partition_point(links.begin(), links.end(),
                                        [&](const Link& link) { return is_edge(link.strength, threshold); });
  return links.first(end - links.begin());
}

}  // namespace tvnet
