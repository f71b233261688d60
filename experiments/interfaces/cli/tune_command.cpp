#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <memory>

#include "experiments/fit/tune.hpp"
#include "experiments/interfaces/cli/command.hpp"
#include "experiments/interfaces/cli/regression_arguments.hpp"
#include "model/methods/method_spec.hpp"

namespace tvnet {
namespace {

int tune_and_print(const TuneOptions& options) {
  const TuneSummary summary = run_tune(options);
  for (const std::string& warning : summary.warnings) fmt::print(stderr, "Warning: {}\n", warning);
  if (!options.out.empty()) fmt::print(stderr, "The trace and the figures are in {}\n", options.out);
  fmt::print("--lambda {:.4g} --k {:.4g}\n", summary.lambda, summary.k);
  return 0;
}

Invocation make_tune_command() {
  const auto options = std::make_shared<TuneOptions>();
  const std::vector<Argument> own{
      {"--sample", &options->sample, "Genes to pick at random as targets, where none are named"},
      {"--only", &options->only, "lambda or k: tune that one, and keep the other as given"},
      {"--iterations", &options->iterations, "Steps of EM, which starts from --lambda and --k"},
      {"--sweeps", &options->sweeps, "Sweeps of each target in one step"},
      {"--out", &options->out, "Folder for the estimates, the trace and the figures"},
      {"--overwrite", &options->overwrite, "Use the folder even if it holds other files"}};
  std::vector<Parameter> parameters = model_parameters();
  std::ranges::copy(data_parameters(), std::back_inserter(parameters));
  return {regression_arguments(options->regressions, parameters, fit_defaults(), own),
          [options] { return tune_and_print(*options); }};
}

const bool tune_registered = register_command(
    {"tune", "Choose lambda and k for expression data, by stochastic EM", 55, make_tune_command});

}  // namespace
}  // namespace tvnet
