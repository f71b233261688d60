#include "experiments/fit/problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "experiments/engine/files/threads.hpp"
#include "experiments/engine/runner/terminal.hpp"
#include "experiments/fit/steps/group_warnings.hpp"
#include "experiments/fit/steps/regressions.hpp"
#include "experiments/input/gene_list.hpp"
#include "experiments/input/lambda_table.hpp"
#include "model/base/error.hpp"

namespace tvnet {

FitProblem::FitProblem(const RegressionOptions& options, const Values& defaults)
    : context(context_options(options.threads)) {
  // Flags and small files first: their mistakes should not wait for a large matrix to be read.
  const MethodSpec spec = make_method_spec(options.method, defaults);
  std::vector<std::string> targets = options.targets;
  if (!options.targets_file.empty())
    std::ranges::move(read_gene_list(options.targets_file), std::back_inserter(targets));
  std::vector<std::string> regulators;
  if (!options.regulators.empty()) regulators = read_gene_list(options.regulators);

  data = load_dataset(input_for_method(options.input, spec));
  choose_genes(data, options.input, context);
  fmt::print(stderr, "{}", describe(data));
  notes = data.warnings;
  for (const std::string& warning : group_warnings(data, spec.settings)) tell("warning: " + warning);
  input = regressions_of(data, spec, targets, regulators, options.seed_or_default(), context);
  input.held_whole = false;
  if (!options.lambda_table.empty()) input.lambdas = lambdas_in_data(options.lambda_table, spec);
  pipeline.emplace(spec, input);
}

Context::Options FitProblem::context_options(std::optional<int> threads) {
  Context::Options options = terminal_options(resolve_threads(threads));
  options.note = [this](const std::string& note) { tell(note); };
  return options;
}

PairLambdas FitProblem::lambdas_in_data(const std::string& file, const MethodSpec& spec) {
  const LambdaTable table = read_lambda_table(file, spec.common_lambda());
  for (const std::string& warning : table.warnings) tell(warning);
  PairLambdas lambdas = lambdas_among(table, data.genes, spec.common_lambda());
  if (lambdas.empty())
    throw InputError(
        fmt::format("{}: no row names two genes of the data. Names must match, letter case included", file));
  const std::size_t listed = table.lambdas.entries().size();
  if (const std::size_t unused = listed - lambdas.entries().size(); unused > 0)
    tell(fmt::format("{} of the {} pairs in {} name a gene that is not in the data, and are not used.",
                     unused, listed, file));
  return lambdas;
}

Key FitProblem::key() const {
  const MethodInput& given = pipeline->input();
  Key key = given.data.hashed_into(Key().with("data", data.key)).with("streams", given.streams.key);
  if (spec().kind->samples) {
    for (const Parameter& parameter : sampler_parameters())
      key = key.with(parameter.key, given.settings.real(parameter.key));
  }
  for (const int target : pipeline->learning_targets()) key = key.with("learnt from", target);
  return spec().revision_into(given.lambdas.hashed_into(key));
}

void FitProblem::tell(const std::string& note) {
  fmt::print(stderr, "{}\n", note);
  notes.push_back(note);
}

}  // namespace tvnet
