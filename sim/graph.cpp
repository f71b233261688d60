#include "sim/graph.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <unordered_map>

namespace tvnet {
namespace {

/// Pairs are numbered (1, 0), (2, 0), (2, 1), (3, 0), ...
std::pair<int, int> numbered_pair(std::int64_t number) {
  const auto i = static_cast<std::int64_t>((1 + std::sqrt(1 + 8 * static_cast<double>(number))) / 2);
  return {static_cast<int>(i), static_cast<int>(number - i * (i - 1) / 2)};
}

}  // namespace

// The first steps of a Fisher-Yates shuffle of all pairs, which remembers only the places that changed.
NodePairs random_graph(int nodes, int edges, Rng& rng) {
  const std::int64_t all = std::int64_t{nodes} * (nodes - 1) / 2;
  std::unordered_map<std::int64_t, std::int64_t> moved;
  const auto at = [&](std::int64_t place) -> std::int64_t& {
    return moved.try_emplace(place, place).first->second;
  };
  NodePairs pairs;
  for (int k = 0; k < edges; ++k) {
    std::swap(at(k), at(k + static_cast<std::int64_t>(rng.below(all - k))));
    pairs.push_back(numbered_pair(at(k)));
  }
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
