#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "analysis/network/edge_list.hpp"

namespace tvnet {

struct Neighbour {
  std::string gene;
  /// The highest over time.
  double score = 0;
  /// The other column has this gene too.
  bool shared = false;
};

/// The paper's Table 1. Both columns are strongest first, and ties are in alphabetical order.
struct NeighbourTable {
  std::vector<Neighbour> ours;
  /// As many as ours, unless the other list has fewer.
  std::vector<Neighbour> theirs;
  /// The last of `theirs` ties with a neighbour that is left out.
  bool cut_in_a_tie = false;
};

/// The neighbours of a gene in two tidy lists, at the same degree: that of the gene in `ours`, or `top` if
/// that is smaller. With direction, the neighbours are the gene's regulators.
NeighbourTable compare_neighbours(const EdgeList& ours, const EdgeList& theirs, std::string_view gene,
                                  std::size_t top, const MatchingOptions& matching);

}  // namespace tvnet
