#pragma once

#include <span>
#include <vector>

#include "model/base/key.hpp"

namespace tvnet {

/// Two nodes, and a weight above 0.
struct WeightedEdge {
  int first = 0;
  int second = 0;
  double weight = 0;
};

/// False in a build without igraph.
bool can_find_communities();

/// Each node's community, from 0, by igraph's Leiden algorithm for modularity. A node without edges is alone.
/// The same key gives the same answer, on any thread. Needs `can_find_communities()`.
std::vector<int> leiden_communities(int nodes, std::span<const WeightedEdge> edges, const Key& key);

/// Hubert and Arabie's index of two labellings: 1 if they agree, and about 0 by chance.
double adjusted_rand_index(std::span<const int> first, std::span<const int> second);

}  // namespace tvnet
