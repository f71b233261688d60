#pragma once

#include <span>
#include <vector>

#include "model/base/key.hpp"

namespace tvnet {

/// Two different nodes, and a weight above 0.
struct WeightedEdge {
  int first = 0;
  int second = 0;
  double weight = 0;
};

/// Each node's community, numbered from 0 in the order of their first nodes. A node without edges is alone.
///
/// The Leiden algorithm (Traag, Waltman and van Eck, 2019) seeks the communities of the highest modularity,
///
///     sum over communities of  (weight within it) / m - (its nodes' strengths / 2 m)^2,
///
/// where m is the weight of all edges, and a node's strength is that of its own.
std::vector<int> leiden_communities(int nodes, std::span<const WeightedEdge> edges, const Key& key);

}  // namespace tvnet
