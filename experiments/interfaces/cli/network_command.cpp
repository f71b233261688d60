#include <memory>

#include "experiments/fit/network/network_run.hpp"
#include "experiments/interfaces/cli/command.hpp"

namespace tvnet {
namespace {

Invocation make_network_invocation() {
  const auto options = std::make_shared<NetworkOptions>();
  return {
      {{"DIR", &options->fit, "The folder of a fit", true},
       {"--fdr", &options->fdr,
        "After infer: the share of called edges that may be false (default: as inferred)"},
       {"--threshold", &options->threshold, "An edge needs an absolute posterior median above this (0.05)"},
       {"--out", &options->out, "Where to write; DIR/network unless given"},
       {"--symmetrize", &options->symmetrize,
        "min (default): both genes' fits must find an edge; max: either may; mean: their average"},
       {"--gene", &options->gene, "Keep only this gene and its neighbours"},
       {"--depth", &options->depth, "With --gene: keep the genes up to this many edges away (1)"},
       {"--largest-component", &options->largest_component, "Keep only the largest connected component"},
       {"--max-ranked", &options->max_ranked, "The most pairs of genes in rankedEdges.csv"}},
      [options] {
        print_result(run_network(*options));
        return 0;
      }};
}

[[maybe_unused]] const bool network_registered = register_command(
    {"network", "Make a fit's network, as files and as a page to explore", 60, make_network_invocation});

}  // namespace
}  // namespace tvnet
