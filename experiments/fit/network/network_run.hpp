#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "analysis/network/inference.hpp"
#include "analysis/network/network.hpp"
#include "analysis/report/figures/figure.hpp"
#include "analysis/report/network/shown_inference.hpp"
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
/// the files of docs/infer.md for a rate or sweep.csv for a threshold. Throws InputError before it writes
/// anything.
PrintedResult run_network(const NetworkOptions& options);

/// With every gene listed. The estimate and the inference must outlive it.
ShownInference shown_inference(const FitOutline& outline, const Estimate& estimate,
                               const Inference& inference);

struct CalledNetworkResult {
  PrintedResult printed;
  std::vector<DrawnFigure> figures;
};

/// The part of `run_network` that follows the calls. `alongside` is a job of the caller's, which shares the
/// threads.
CalledNetworkResult write_called_network(
    const StoredFit& stored, ShownInference shown, const NetworkOptions& options, int threads = 1,
    const std::function<void()>& alongside = [] {});

}  // namespace tvnet
