#include "sim/graph.hpp"

#include <algorithm>
#include <numeric>

namespace tvnet {

NodePairs random_graph(int nodes, int edges, Rng& rng) {
  NodePairs pairs;
  for (int i = 0; i < nodes; ++i) {
    for (int j = 0; j < i; ++j) pairs.emplace_back(i, j);
  }
  for (int k = 0; k < edges; ++k) std::swap(pairs[k], pairs[k + rng.below(pairs.size() - k)]);
  pairs.resize(edges);
  return pairs;
}

NodePairs scale_free_graph(int nodes, int edges, Rng& rng) {
  std::vector<int> arrivals(nodes);
  std::iota(arrivals.begin(), arrivals.end(), 0);
  rng.shuffle<int>(arrivals);
  NodePairs pairs;
  std::vector<int> degree(nodes);
  std::vector<int> appeal(nodes);
  for (int newcomer = 1; newcomer < nodes; ++newcomer) {
    for (int earlier = 0; earlier < newcomer; ++earlier) appeal[earlier] = std::max(1, degree[earlier]);
    int total = std::accumulate(appeal.begin(), appeal.begin() + newcomer, 0);
    // What the first nodes cannot place, for lack of partners, falls to those after them.
    const std::int64_t due = std::int64_t{edges} * newcomer / (nodes - 1);
    while (std::ssize(pairs) < due && total > 0) {
      int partner = 0;
      for (auto ticket = static_cast<int>(rng.below(total)); ticket >= appeal[partner]; ++partner) {
        ticket -= appeal[partner];
      }
      total -= std::exchange(appeal[partner], 0);
      ++degree[partner];
      ++degree[newcomer];
      pairs.emplace_back(arrivals[newcomer], arrivals[partner]);
    }
  }
  rng.shuffle<std::pair<int, int>>(pairs);
  return pairs;
}

}  // namespace tvnet
