#pragma once

#include <vector>

#include "analysis/network/network.hpp"

namespace tvnet {

/// A flag per gene. The functions here see the edges of all times together, so that the same genes are
/// followed through time.
using GeneSet = std::vector<bool>;

GeneSet connected_genes(const Network& network, double threshold);

/// The genes within `depth` edges of `gene`, itself included.
GeneSet neighbourhood(const Network& network, double threshold, int gene, int depth);

/// Of equally large components, the one with the strongest edge. No gene if there is no edge.
GeneSet largest_component(const Network& network, double threshold);

/// Keeps the links between these genes.
void keep_links_among(Network& network, const GeneSet& genes);

/// Keeps the unconfirmed pairs that come from these genes' fits.
void keep_unconfirmed_of(Network& network, const GeneSet& targets);

/// The genes whose own fit could confirm an edge at this threshold, those of the strongest pairs first.
std::vector<int> missing_neighbours(const Network& network, double threshold);

}  // namespace tvnet
