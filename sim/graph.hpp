#pragma once

#include <utility>
#include <vector>

#include "model/base/random.hpp"

namespace tvnet {

/// Distinct pairs of distinct nodes, in random order. There may be nodes (nodes - 1) / 2 at most.
using NodePairs = std::vector<std::pair<int, int>>;

/// Every set of that many pairs is equally likely (Erdős and Rényi).
NodePairs random_graph(int nodes, int edges, Rng& rng);

/// Preferential attachment (Barabási and Albert), with an exact number of edges. Nodes arrive in random
/// order, each bringing an even share of the edges, and pick earlier nodes in proportion to max(1, degree).
NodePairs scale_free_graph(int nodes, int edges, Rng& rng);

}  // namespace tvnet
