#include "analysis/network/leiden.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <vector>

#include "analysis/network/communities.hpp"
#include "analysis/network/components.hpp"

namespace tvnet {
namespace {

double modularity_of(const std::vector<int>& labels, const std::vector<WeightedEdge>& edges) {
  double total = 0;
  double modularity = 0;
  std::vector<double> strengths(labels.size());
  for (const auto& [first, second, weight] : edges) {
    total += weight;
    modularity += labels[first] == labels[second] ? weight : 0;
    strengths[labels[first]] += weight;
    strengths[labels[second]] += weight;
  }
  for (const double strength : strengths) modularity -= strength * strength / (4 * total);
  return modularity / total;
}

bool each_is_connected(const std::vector<int>& labels, const std::vector<WeightedEdge>& edges) {
  Components components(labels.size());
  for (const WeightedEdge& edge : edges) {
    if (labels[edge.first] == labels[edge.second]) components.join(edge.first, edge.second);
  }
  for (int node = 0; node < std::ssize(labels); ++node) {
    if (components.size_of(node) != std::ranges::count(labels, labels[node])) return false;
  }
  return true;
}

TEST_CASE("Leiden's communities are connected, as modular as python-igraph's, and as near to its best") {
  constexpr int seeds = 40;
  std::ifstream file("analysis/network/igraph_reference.txt");
  int graphs = 0;
  int nodes = 0;
  int count = 0;
  for (double mean = 0, sd = 0, agreement = 0; file >> nodes >> count >> mean >> sd >> agreement; ++graphs) {
    std::vector<int> best(nodes);
    for (int& label : best) file >> label;
    std::vector<WeightedEdge> edges(count);
    for (WeightedEdge& edge : edges) {
      file >> edge.first >> edge.second >> edge.weight;
      edge.weight /= 10;
    }
    double our_mean = 0;
    double our_agreement = 0;
    for (int seed = 0; seed < seeds; ++seed) {
      const std::vector<int> labels = leiden_communities(nodes, edges, Key().with("seed", seed));
      CHECK(each_is_connected(labels, edges));
      our_mean += modularity_of(labels, edges) / seeds;
      our_agreement += adjusted_rand_index(labels, best) / seeds;
    }
    CAPTURE(graphs);
    // Four standard errors of a difference. The index's deviation is at most that of a coin with its mean.
    const double errors = 4 * std::sqrt(2.0 / seeds);
    CHECK(std::abs(our_mean - mean) <= errors * sd + 1e-6);
    CHECK(our_agreement >= agreement - errors * std::sqrt(agreement * (1 - agreement)) - 1e-6);
  }
  CHECK(graphs == 6);
}

TEST_CASE("a node without edges is a community of its own") {
  CHECK(find_communities(0, {}, Key()).empty());
  CHECK(find_communities(3, {}, Key()) == std::vector{0, 1, 2});
  CHECK(find_communities(4, std::vector<WeightedEdge>{{1, 3, 0.5}}, Key()) == std::vector{0, 1, 2, 1});
}

TEST_CASE(
    "among 2,000 cliques, modularity joins those with an edge between them, but a second cut does not") {
  constexpr int nodes = 10'000;
  std::vector<WeightedEdge> edges;
  std::vector<int> cliques;
  for (int node = 0; node < nodes; ++node) {
    cliques.push_back(node / 5);
    for (int other = node - node % 5; other < node; ++other) edges.push_back({other, node, 0.5});
    if (node % 10 == 4) edges.push_back({node, node + 1, 0.25});
  }
  CHECK(std::ranges::max(leiden_communities(nodes, edges, Key())) + 1 == 1000);
  CHECK(find_communities(nodes, edges, Key()) == cliques);
}

}  // namespace
}  // namespace tvnet
