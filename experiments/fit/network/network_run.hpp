#pragma once

#include <optional>
#include <string>

#include "analysis/network/inference.hpp"
#include "analysis/network/network.hpp"
#include "experiments/fit/network/printed_result.hpp"
#include "experiments/fit/stored_fit.hpp"

namespace tvnet {

/// The flags of `tvnet network`.
struct NetworkOptions {
  std::string fit{};
  /// The subfolder "network" of the fit when empty.
  std::string out{};
  /// With neither, a fit with probabilities is called at its own rate, and any other at the default
  /// threshold.
  std::optional<double> fdr{};
  std::optional<double> threshold{};
  /// For a threshold: "min" when empty.
  std::string symmetrize{};
  std::string gene{};
  /// 1 unless set.
  std::optional<int> depth{};
  bool largest_component = false;
  int max_ranked = 1'000'000;
};

/// Reads a fit's folder and writes edges.csv, network.graphml, rankedEdges.csv and network.html, with
/// changes.csv for a rate or sweep.csv for a threshold. Throws InputError before it writes anything.
PrintedResult run_network(const NetworkOptions& options);

/// The part of that which follows the calls.
PrintedResult write_called_network(const StoredFit& stored, const Estimate& estimate,
                                   const Inference& inference, const NetworkOptions& options);

}  // namespace tvnet
