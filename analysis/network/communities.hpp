#pragma once

#include <span>
#include <vector>

#include "analysis/network/leiden.hpp"
#include "model/base/key.hpp"

namespace tvnet {

/// Each node's community, from 0. In a large graph, modularity joins small communities that a single edge
/// connects. So each of Leiden's is cut again on its own, and that cut is kept if it takes no more than a
/// tenth of the community's weight.
std::vector<int> find_communities(int nodes, std::span<const WeightedEdge> edges, const Key& key);

/// Hubert and Arabie's index of two labellings: 1 if they agree, and about 0 by chance.
double adjusted_rand_index(std::span<const int> first, std::span<const int> second);

}  // namespace tvnet
