#pragma once

#include <optional>
#include <string>

#include "analysis/network/network.hpp"
#include "experiments/fit/network/printed_result.hpp"

namespace tvnet {

/// The flags of `tvnet network`.
struct NetworkOptions {
  std::string fit{};
  /// The subfolder "network" of the fit when empty.
  std::string out{};
  double threshold = default_threshold;
  std::string symmetrize = "min";
  std::string gene{};
  /// 1 unless set.
  std::optional<int> depth{};
  bool largest_component = false;
  int max_ranked = 1'000'000;
};

/// Reads a fit's folder and writes edges.csv, network.graphml, rankedEdges.csv, sweep.csv and network.html.
/// Throws InputError before it writes anything.
PrintedResult run_network(const NetworkOptions& options);

}  // namespace tvnet
