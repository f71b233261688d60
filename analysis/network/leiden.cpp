#include "analysis/network/leiden.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>

#include "model/base/random.hpp"
#include "model/data/data_view.hpp"

namespace tvnet {
namespace {

/// Each node's set, as a number below the count of nodes.
using Partition = std::vector<int>;

/// A node stands for one or more of the first graph's. The edges among those count in its strength only.
struct LeidenGraph {
  std::vector<std::vector<std::pair<int, double>>> neighbours;
  std::vector<double> strengths;
  /// Of all strengths.
  double total = 0;

  [[nodiscard]] int size() const { return static_cast<int>(strengths.size()); }

  /// What modularity gains, times total / 2, when two sets of these strengths with this weight between them
  /// become one.
  [[nodiscard]] double gain(double between, double one, double other) const {
    return between - one * other / total;
  }

  [[nodiscard]] std::vector<double> strengths_of(const Partition& sets) const {
    std::vector<double> sums(size());
    for (int node = 0; node < size(); ++node) sums[sets[node]] += strengths[node];
    return sums;
  }
};

/// The weight of some edges by the set that they lead to. Clearing it takes as long as filling it did.
class WeightBySet {
 public:
  explicit WeightBySet(int sets) : weights_(sets) {}

  void add(int set, double weight) {
    if (weights_[set] == 0) reached_.push_back(set);
    weights_[set] += weight;
  }
  void clear() {
    for (const int set : reached_) weights_[set] = 0;
    reached_.clear();
  }
  [[nodiscard]] double operator[](int set) const { return weights_[set]; }
  [[nodiscard]] const std::vector<int>& reached() const { return reached_; }

 private:
  std::vector<double> weights_;
  std::vector<int> reached_;
};

/// Numbers the sets from 0 in the order of their first nodes, and returns their count.
int renumber_sets(Partition& sets) {
  std::vector<int> numbers(sets.size(), -1);
  int count = 0;
  for (int& set : sets) {
    if (numbers[set] < 0) numbers[set] = count++;
    set = numbers[set];
  }
  return count;
}

std::vector<int> shuffled_nodes(const LeidenGraph& graph, Rng& rng) {
  std::vector<int> order = first_numbers(graph.size());
  rng.shuffle(std::span(order));
  return order;
}

/// Moves nodes to the community where they gain most, or to a new one, until none wants to move.
void move_nodes(const LeidenGraph& graph, Partition& communities, Rng& rng) {
  std::vector<double> strengths = graph.strengths_of(communities);
  std::vector<int> sizes(graph.size());
  for (const int community : communities) ++sizes[community];
  std::vector<int> unused = first_numbers(graph.size());
  std::erase_if(unused, [&](int community) { return sizes[community] > 0; });

  const std::vector<int> order = shuffled_nodes(graph, rng);
  std::deque<int> queue(order.begin(), order.end());
  std::vector<bool> queued(graph.size(), true);
  WeightBySet weights(graph.size());
  for (; !queue.empty(); queue.pop_front()) {
    const int node = queue.front();
    const int from = communities[node];
    const double strength = graph.strengths[node];
    queued[node] = false;
    strengths[from] -= strength;
    if (--sizes[from] == 0) unused.push_back(from);

    weights.clear();
    for (const auto& [other, weight] : graph.neighbours[node]) weights.add(communities[other], weight);
    const auto gain = [&](int to) { return graph.gain(weights[to], strength, strengths[to]); };
    int best = from;
    // Without the margin, rounding could send a node back and forth for ever.
    const auto consider = [&](int to) { best = gain(to) > gain(best) + 1e-10 * strength ? to : best; };
    consider(unused.back());
    std::ranges::for_each(weights.reached(), consider);

    communities[node] = best;
    strengths[best] += strength;
    if (sizes[best]++ == 0) unused.pop_back();
    if (best == from) continue;
    for (const auto& [other, weight] : graph.neighbours[node]) {
      if (queued[other] || communities[other] == best) continue;
      queued[other] = true;
      queue.push_back(other);
    }
  }
}

/// Cuts each community into parts that are connected, and well connected to the rest of it. From single
/// nodes, each that is still alone may join a part: at random, but far more likely where it gains more.
Partition refined_parts(const LeidenGraph& graph, const Partition& communities, Rng& rng) {
  constexpr double randomness = 0.01;
  const std::vector<double> whole = graph.strengths_of(communities);
  Partition parts = first_numbers(graph.size());
  std::vector<double> strengths = graph.strengths;
  std::vector<bool> alone(graph.size(), true);
  std::vector<double> to_the_rest(graph.size());
  for (int node = 0; node < graph.size(); ++node) {
    for (const auto& [other, weight] : graph.neighbours[node])
      to_the_rest[node] += communities[other] == communities[node] ? weight : 0;
  }
  // A part has the number of one of its nodes.
  const auto well_connected = [&](int part) {
    return graph.gain(to_the_rest[part], strengths[part], whole[communities[part]] - strengths[part]) >= 0;
  };

  WeightBySet weights(graph.size());
  for (const int node : shuffled_nodes(graph, rng)) {
    if (!alone[node] || !well_connected(node)) continue;
    weights.clear();
    for (const auto& [other, weight] : graph.neighbours[node]) {
      if (communities[other] == communities[node]) weights.add(parts[other], weight);
    }
    // Adding Gumbel noise and taking the largest draws a part in proportion to exp(gain / randomness).
    const auto noisy = [&](double gain) { return gain - randomness * std::log(rng.exponential()); };
    std::pair best(noisy(0), node);
    for (const int part : weights.reached()) {
      const double gain = graph.gain(weights[part], strengths[node], strengths[part]);
      if (gain >= 0 && well_connected(part)) best = std::max(best, {noisy(gain), part});
    }
    const int part = best.second;
    if (part == node) continue;
    parts[node] = part;
    alone[part] = false;
    strengths[part] += strengths[node];
    to_the_rest[part] += to_the_rest[node] - 2 * weights[part];
  }
  return parts;
}

/// The graph with a node for each of the parts, which are numbered from 0.
LeidenGraph graph_of_parts(const LeidenGraph& graph, const Partition& parts, int count) {
  std::vector<std::vector<int>> members(count);
  for (int node = 0; node < graph.size(); ++node) members[parts[node]].push_back(node);
  LeidenGraph coarse{.neighbours{}, .strengths = graph.strengths_of(parts), .total = graph.total};
  coarse.strengths.resize(count);
  coarse.neighbours.resize(count);
  WeightBySet weights(count);
  for (int part = 0; part < count; ++part) {
    weights.clear();
    for (const int node : members[part]) {
      for (const auto& [other, weight] : graph.neighbours[node]) {
        if (parts[other] != part) weights.add(parts[other], weight);
      }
    }
    for (const int other : weights.reached()) coarse.neighbours[part].emplace_back(other, weights[other]);
  }
  return coarse;
}

/// One pass of the algorithm: moves nodes, and then the refined parts as nodes of a smaller graph.
void improve_communities(const LeidenGraph& graph, Partition& communities, Rng& rng) {
  move_nodes(graph, communities, rng);
  if (renumber_sets(communities) == graph.size()) return;
  Partition parts = refined_parts(graph, communities, rng);
  if (renumber_sets(parts) == graph.size()) parts = communities;
  Partition of_parts(std::ranges::max(parts) + 1);
  for (int node = 0; node < graph.size(); ++node) of_parts[parts[node]] = communities[node];
  improve_communities(graph_of_parts(graph, parts, static_cast<int>(of_parts.size())), of_parts, rng);
  for (int node = 0; node < graph.size(); ++node) communities[node] = of_parts[parts[node]];
}

}  // namespace

std::vector<int> leiden_communities(int nodes, std::span<const WeightedEdge> edges, const Key& key) {
  Partition communities = first_numbers(nodes);
  if (edges.empty()) return communities;
  LeidenGraph graph;
  graph.neighbours.resize(nodes);
  graph.strengths.resize(nodes);
  for (const auto& [first, second, weight] : edges) {
    graph.neighbours[first].emplace_back(second, weight);
    graph.neighbours[second].emplace_back(first, weight);
    graph.strengths[first] += weight;
    graph.strengths[second] += weight;
    graph.total += 2 * weight;
  }
  constexpr int passes = 10;
  Rng rng(key);
  for (int pass = 0; pass < passes; ++pass) improve_communities(graph, communities, rng);
  return communities;
}

}  // namespace tvnet
