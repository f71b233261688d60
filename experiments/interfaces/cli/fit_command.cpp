#include <algorithm>
#include <memory>

#include "experiments/fit/fit.hpp"
#include "experiments/interfaces/cli/command.hpp"
#include "experiments/interfaces/cli/regression_arguments.hpp"
#include "model/methods/method_spec.hpp"

namespace tvnet {
namespace {

Invocation make_fit_command() {
  const auto options = std::make_shared<FitOptions>();
  const std::vector<Argument> own{
      {"--lambda-table", &options->regressions.lambda_table,
       "Table of regulator, target and lambda for single pairs"},
      {"--add-neighbours", &options->add_neighbours,
       "Also fit the targets' neighbours, to confirm their edges"},
      {"--stability", &options->stability, "Refit on a random half of the cells and report the agreement"},
      {"--shuffle", &options->shuffle,
       "Also fit with each gene shuffled within time, and count the false edges"},
      {"--threshold", &options->threshold, "Absolute median that makes an edge, for the three flags above"},
      {"--rows", &options->rows, "Coefficients to list: all, strongest, or auto for all up to 100 targets"},
      {"--save-draws", &options->save_draws, "Write each target's draws as CSV, for R's posterior package"},
      {"--shard", &options->shard, "I/N: fit only part I of N of the targets, for tvnet merge"},
      {"--out", &options->out, "Folder for the results (required). The same command resumes there"},
      {"--dry-run", &options->dry_run, "Only print the groups, the genes, and estimates of memory and time"},
      {"--overwrite", &options->overwrite, "Use the folder even if it holds other results"}};
  std::vector<Parameter> parameters{kind_parameter()};
  for (const MethodKind& kind : method_kinds())
    std::ranges::copy(method_parameters(kind), std::back_inserter(parameters));
  // A fit keeps both directions of each pair, and `network` combines them.
  std::erase_if(parameters,
                [](const Parameter& parameter) { return parameter.key == symmetrize_parameter().key; });
  return {regression_arguments(options->regressions, parameters, fit_defaults(), own),
          [options] { return run_fit(*options).failed == 0 ? 0 : 1; }};
}

const bool fit_registered = register_command(
    {"fit", "Fit the model to expression data, for some genes or for all", 50, make_fit_command});

}  // namespace
}  // namespace tvnet
