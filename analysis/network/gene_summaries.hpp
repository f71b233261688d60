#pragma once

#include <span>
#include <vector>

#include "analysis/network/calls.hpp"

namespace tvnet {

/// A gene at one time. Each expected count is a sum of probabilities over the gene's pairs, called or not,
/// and its standard deviation takes the pairs as independent.
struct GeneSummary {
  int gene = 0;
  int time = 0;
  /// From 1, and 0 for none.
  int module = 0;
  /// The expected number of its edges.
  float degree = 0;
  float degree_sd = 0;
  /// The expected number of its edges that switch or change sign in the step to this time.
  float rewiring = 0;
  float rewiring_sd = 0;
  int called_edges = 0;
  /// The called changes whose likeliest step leads to this time.
  int called_changes = 0;
};

/// Gene after gene, each at every time. `modules` has a number for each gene, or is empty.
std::vector<GeneSummary> summarize_genes(const Estimate& estimate, std::span<const EdgeCall> edges,
                                         std::span<const ChangeCall> changes, std::span<const int> modules);

}  // namespace tvnet
