#include <memory>

#include "experiments/fit/network/score_run.hpp"
#include "experiments/interfaces/cli/command.hpp"

namespace tvnet {
namespace {

Invocation make_score_invocation() {
  const auto options = std::make_shared<ScoreOptions>();
  return {
      {{"EDGES", &options->edges.path, "A ranked edge list, from tvnet or any other tool", true},
       {"--reference", &options->reference, "The true edges, static or with a time column"},
       {"--compare", &options->compare.path, "Another tool's edge list, to set beside EDGES"},
       {"--gene", &options->gene, "With --compare: list this gene's neighbours in both, at the same degree"},
       {"--top", &options->top, "With --gene: list at most this many"},
       {"--column", &options->edges.column, "The column of EDGES that holds the scores"},
       {"--strongest", &options->edges.strongest,
        "Which scores rank first: largest, smallest, or auto by the column's name"},
       {"--compare-column", &options->compare.column, "As --column, for the file of --compare"},
       {"--compare-strongest", &options->compare.strongest, "As --strongest, for the file of --compare"},
       {"--reference-column", &options->reference_column,
        "The column of the reference in which FALSE or 0 marks a row as no edge"},
       {"--genes", &options->genes, "Whose pairs are candidates: reference, shared or all"},
       {"--regulators", &options->regulators,
        "Only these genes' pairs are candidates: a file, or 'reference' for its first column"},
       {"--beeline", &options->beeline,
        "Give the figures of BEELINE's BLEval: ordered pairs, a trapezoid AUPRC, whole ties"},
       {"--directed", &options->matching.directed, "Count A -> B and B -> A as two edges"},
       {"--static", &options->ignore_time, "Ignore time: each pair counts once"},
       {"--over-time", &options->over_time,
        "A pair's score with --static or a static reference: its max or mean over time"},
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
