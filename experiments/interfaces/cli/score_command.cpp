#include <memory>

#include "experiments/fit/network/score_run.hpp"
#include "experiments/interfaces/cli/command.hpp"

namespace tvnet {
namespace {

Invocation make_score_invocation() {
  const auto options = std::make_shared<ScoreOptions>();
  return {
      {{"EDGES", &options->edges, "A ranked edge list, from tvnet or any other tool", true},
       {"--reference", &options->reference, "The true edges, static or with a time column"},
       {"--compare", &options->compare, "Another tool's edge list, to set beside EDGES"},
       {"--gene", &options->gene, "With --compare: list this gene's neighbours in both, at the same degree"},
       {"--top", &options->top, "With --gene: list at most this many"},
       {"--column", &options->column, "The column of EDGES that holds the scores"},
       {"--genes", &options->genes, "Whose pairs are candidates: reference, shared or all"},
       {"--directed", &options->matching.directed, "Count A -> B and B -> A as two edges"},
       {"--static", &options->ignore_time, "Ignore time: each pair counts with its strongest time"},
       {"--match-case", &options->matching.match_case, "Count Sox2 and SOX2 as two genes"},
       {"--out", &options->out, "A folder for scores.csv and neighbours.csv"}},
      [options] {
        print_result(run_score(*options));
        return 0;
      }};
}

[[maybe_unused]] const bool score_registered =
    register_command({"score", "Score an edge list against a reference, or set it beside another tool's", 70,
                      make_score_invocation});

}  // namespace
}  // namespace tvnet
