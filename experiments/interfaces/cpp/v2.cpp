#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "experiments/interfaces/cpp/caller_data.hpp"
#include "model/methods/pipeline.hpp"

namespace tvnet {
namespace {

Context::Options context_options(const v2::Run& run, std::vector<std::string>& notes) {
  constexpr int most_threads = 1024;
  if (run.threads < 1 || run.threads > most_threads)
    throw InputError(fmt::format("threads is {}, but must be from 1 to {}", run.threads, most_threads));
  Context::Options options{.threads = run.threads,
                           .cancelled = run.cancelled,
                           .note = [&notes](const std::string& note) { notes.push_back(note); }};
  if (run.progress) {
    options.progress = [&run](std::string_view unit, std::int64_t done, std::int64_t total) {
      run.progress(std::string(unit), done, total);
    };
  }
  return options;
}

PipelineInput pipeline_input(const CallerData& data, const MethodSpec& spec, const v2::Run& run,
                             Context& context) {
  const int genes = data.view().values.genes();
  check_genes(run.targets, genes, "target");
  check_genes(run.regulators, genes, "regulator");
  PipelineInput input{.data = data.view(),
                      .targets = run.targets.empty() ? first_numbers(genes) : run.targets,
                      .regulators = run.regulators,
                      .streams = {fit_streams(run.seed, spec), data.view().names},
                      .want_intervals = run.intervals,
                      .context = &context};
  input.data.noise = Key().with("seed", run.seed);
  std::ranges::sort(input.targets);
  std::ranges::sort(input.regulators);
  for (const int target : run.targets) {
    if (!data.varies(target))
      throw InputError(
          fmt::format("target \"{}\" has the same value in every sample", data.view().names[target]));
  }
  std::erase_if(input.targets, [&](int gene) { return !data.varies(gene); });
  if (std::ranges::count_if(first_numbers(genes), [&](int gene) { return data.varies(gene); }) < 2)
    throw InputError("fewer than two genes vary, and a network needs two");
  for (const auto& [predictor, target, lambda] : run.lambdas) {
    check_genes({predictor, target}, genes, "in lambdas,");
    input.lambdas.add(target, predictor, lambda, spec.common_lambda());
  }
  return input;
}

}  // namespace

v2::Network v2::fit(const Data& data, const Options& options, const Run& run) {
  return with_standard_errors([&] {
    const MethodSpec spec = make_method_spec(parameter_values(options), fit_defaults());
    Network network;
    Context context(context_options(run, network.notes));
    const CallerData sorted(data, context);
    Workspaces workspaces;
    const Estimate estimate =
        Pipeline(spec, pipeline_input(sorted, spec, run, context)).run(context, workspaces);

    network.times = sorted.view().groups.times;
    network.chosen = {estimate.chosen.begin(), estimate.chosen.end()};
    for (const TargetEstimate& row : estimate.rows) {
      network.targets.insert(network.targets.end(), row.predictors.size(), row.target);
      network.predictors.insert(network.predictors.end(), row.predictors.begin(), row.predictors.end());
      for (const auto& [name, values] : estimate_columns) {
        if (!(row.*values).empty())
          std::ranges::copy(row.*values, std::back_inserter(network.columns[std::string(name)]));
      }
    }
    return network;
  });
}

}  // namespace tvnet
