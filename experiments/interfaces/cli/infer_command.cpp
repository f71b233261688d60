#include <algorithm>
#include <array>
#include <memory>
#include <string_view>
#include <vector>

#include "analysis/network/calls.hpp"
#include "experiments/fit/fit.hpp"
#include "experiments/interfaces/cli/command.hpp"
#include "experiments/interfaces/cli/regression_arguments.hpp"
#include "model/base/error.hpp"
#include "model/methods/method_spec.hpp"

namespace tvnet {
namespace {

struct InferArguments {
  FitOptions fit;
  double fdr = default_fdr;
  bool controls = false;
  bool no_controls = false;
};

/// Without those that choose or tune another prior.
std::vector<Parameter> infer_parameters() {
  constexpr std::array<std::string_view, 8> others{
      "prior", "lambda", "k", "rho", "neg_shape", "neg_scale", "group_intercepts", "symmetrize"};
  std::vector<Parameter> parameters = method_parameters(*make_method_spec({}, infer_defaults()).kind);
  std::erase_if(parameters,
                [&](const Parameter& parameter) { return std::ranges::count(others, parameter.key) > 0; });
  return parameters;
}

int run_infer_command(const InferArguments& arguments) {
  if (arguments.controls && arguments.no_controls)
    throw InputError("--controls and --no-controls cannot be used together");
  FitOptions options = arguments.fit;
  options.infer = InferOptions{arguments.fdr};
  if (arguments.controls || arguments.no_controls) options.infer->controls = arguments.controls;
  return run_fit(options).failed == 0 ? 0 : 1;
}

Invocation make_infer_command() {
  const auto arguments = std::make_shared<InferArguments>();
  FitOptions& fit = arguments->fit;
  const std::vector<Argument> own{
      {"--fdr", &arguments->fdr, "The share of called edges that may be false; 1 lists every candidate"},
      {"--controls", &arguments->controls,
       "Also run on shuffled data and on two halves of the cells (default up to 2000 genes)"},
      {"--no-controls", &arguments->no_controls, "Skip those runs"},
      {"--lambda-table", &fit.regressions.lambda_table,
       "Table of regulator, target and lambda for single pairs"},
      {"--rows", &fit.rows, "Coefficients to list: all, strongest, or auto for all up to 100 targets"},
      {"--shard", &fit.shard, "I/N: fit only part I of N of the targets, for tvnet merge"},
      {"--out", &fit.out, "Folder for the results (required). The same command resumes there"},
      {"--dry-run", &fit.dry_run, "Only print the groups, the genes, and estimates of memory and time"},
      {"--overwrite", &fit.overwrite, "Use the folder even if it holds other results"}};
  return {regression_arguments(fit.regressions, infer_parameters(), infer_defaults(), own),
          [arguments] { return run_infer_command(*arguments); }};
}

const bool infer_registered =
    register_command({"infer", "From expression data to a network with a false discovery rate and controls",
                      45, make_infer_command});

}  // namespace
}  // namespace tvnet
