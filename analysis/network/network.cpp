#include "analysis/network/network.hpp"

#include <algorithm>
#include <stdexcept>
#include <tuple>
#include <utility>

namespace tvnet {
namespace {

/// Appends the weights of a pair and lists it in `links`, unless they are all 0.
void add_link(Network& network, std::vector<Link>& links, Link link, const PairEstimate& pair,
              Symmetrize rule) {
  link.first_weight = network.weights.size();
  pair.append(rule, &TargetEstimate::weight, network.weights);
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

Network build_network(const Estimate& estimate, std::vector<std::string> genes,
                      std::vector<std::string> times, Symmetrize rule) {
  const auto has_weights = [&](const TargetEstimate& row) {
    return row.weight.size() == row.predictors.size() * times.size();
  };
  if (rule == Symmetrize::none) throw std::invalid_argument("a network needs a rule for its pairs");
  if (std::ssize(genes) != estimate.nodes || std::ssize(times) != estimate.time_points ||
      !std::ranges::all_of(estimate.rows, has_weights))
    throw std::invalid_argument(
        "a network needs a name for each node and time, and a weight for each path and time");

  const std::vector<const TargetEstimate*> by_node = estimate.rows_by_node();
  Network network{std::move(genes), std::move(times), std::vector<bool>(estimate.nodes), {}, {}, {}};
  for (int gene = 0; gene < estimate.nodes; ++gene) {
    if (by_node[gene] == nullptr) continue;
    network.fitted[gene] = true;
    for (const int other : by_node[gene]->predictors) {
      const PairEstimate pair(estimate, by_node, gene, other);
      if (pair.listed_by_both() ? gene < other : rule != Symmetrize::min) {
        add_link(network, network.links, {std::min(gene, other), std::max(gene, other)}, pair, rule);
      } else if (by_node[other] == nullptr) {
        add_link(network, network.unconfirmed, {gene, other}, pair, Symmetrize::max);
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
