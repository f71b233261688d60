#pragma once

#include <cstdint>
#include <vector>

#include "analysis/network/network.hpp"

namespace tvnet {

/// The size of the network at one threshold and time.
struct NetworkSize {
  std::int64_t edges = 0;
  /// Genes that have an edge.
  int genes = 0;
  /// Genes in the largest connected component.
  int largest_component = 0;
};

struct SweepStep {
  double threshold = 0;
  /// One per time.
  std::vector<NetworkSize> sizes;
};

/// The thresholds 0, 0.001, 0.002, 0.005, 0.01, ... up to the first that leaves no edge, and `chosen`, in
/// increasing order.
std::vector<SweepStep> sweep_threshold(const Network& network, double chosen);

}  // namespace tvnet
