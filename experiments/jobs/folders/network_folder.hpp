#pragma once

#include <array>
#include <vector>

#include "analysis/report/figures/figure.hpp"
#include "experiments/jobs/fit/records/results.hpp"
#include "experiments/jobs/network/network.hpp"
#include "model/base/message.hpp"

namespace tvnet {

/// The tables that only a network at a false discovery rate has.
inline constexpr std::array files_of_calls{"changes.csv",        "genes.csv",       "modules.csv",
                                           "module_changes.csv", "cell_scores.csv", "factors.csv",
                                           "factor_scores.csv",  "cytoscape.csv"};

/// Writes the network's tables, network.graphml, rankedEdges.csv, network.html and, for calls, their figures,
/// which it returns. `options.out` is set. The network's notes gain what a file had no room for.
std::vector<DrawnFigure> write_network(const FitResults& results, NetworkResult& network,
                                       const NetworkOptions& options, int threads = 1);

/// `tvnet network`: reads a fit's folder, writes its network, and says what it found. Throws InputError
/// before it writes anything.
Remarks run_network(NetworkOptions options);

}  // namespace tvnet
