#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "analysis/network/inference.hpp"
#include "analysis/network/network.hpp"
#include "analysis/network/selection.hpp"
#include "analysis/network/threshold_sweep.hpp"
#include "analysis/report/network/network_page.hpp"
#include "analysis/report/network/shown_inference.hpp"
#include "analysis/tables/table.hpp"
#include "experiments/jobs/fit/records/results.hpp"
#include "model/base/message.hpp"
#include "model/base/option.hpp"

namespace tvnet {

/// See docs/reference/network.md.
struct NetworkOptions {
  std::string fit{};
  std::string out{};
  /// With neither, a fit with probabilities is called at its own rate, and any other at the default
  /// threshold.
  std::optional<double> fdr{};
  std::optional<double> threshold{};
  std::string symmetrize{};
  std::string gene{};
  std::optional<int> depth{};
  bool largest_component = false;
  int max_ranked = 1'000'000;
};

inline OptionList options_of(NetworkOptions& to) {
  return {{"DIR", &to.fit, "The folder of a fit", {.required = true, .of_files = true}},
          {"fdr", &to.fdr, "After infer: the share of called edges that may be false (default: as inferred)"},
          {"threshold",
           &to.threshold,
           "An edge needs an absolute posterior median above this (0.05)",
           {.min = 0}},
          {"out", &to.out, "Where to write; DIR/network unless given", {.of_files = true}},
          {"symmetrize",
           &to.symmetrize,
           "Whether both genes' fits must find an edge (the default), their average, or either",
           {.words = {"min", "mean", "max"}}},
          {"gene", &to.gene, "Keep only this gene and its neighbours"},
          {"depth", &to.depth, "With <<gene>>: keep the genes up to this many edges away (1)", {.min = 1}},
          {"largest_component", &to.largest_component, "Keep only the largest connected component"},
          {"max_ranked",
           &to.max_ranked,
           "The most pairs of genes in rankedEdges.csv",
           {.min = 1, .of_files = true}}};
}

/// What was called at a false discovery rate. `shown` points to the other two.
struct NetworkCalls {
  InferenceEstimates estimates;
  Inference inference;
  ShownInference shown;
};

/// The part of a fit's network that the options ask for.
struct NetworkResult {
  /// Null for a network at a threshold.
  std::unique_ptr<NetworkCalls> calls{};
  Network network{};
  /// Those that have an edge, or the part that was asked for.
  GeneSet genes{};
  /// Only at a threshold.
  std::vector<SweepStep> sweep{};
  /// First "edges". Then the rest of `called_tables` for calls, or "sweep" for a threshold.
  Tables tables{};
  Remarks remarks{};
  /// Its threshold is the network's, which is 0 for calls.
  NetworkPageOptions page{};
};

TimeNames time_names(const FitPlan& plan);

/// Throws InputError.
NetworkResult make_network(const FitResults& results, const NetworkOptions& options);

NetworkPage network_page(const NetworkResult& result, Spelling spelling);

}  // namespace tvnet
