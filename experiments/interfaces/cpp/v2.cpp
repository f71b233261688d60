#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "analysis/checks/checks.hpp"
#include "experiments/interfaces/cpp/caller_data.hpp"
#include "experiments/jobs/fit/records/compute.hpp"
#include "experiments/jobs/fit/records/results.hpp"
#include "model/base/message.hpp"
#include "model/data/variable_genes.hpp"
#include "model/data/views.hpp"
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
  return input;
}

/// Takes a key that is no parameter of the method out of the values.
template <typename T>
std::optional<T> take_value(Values& values, const std::string& key, std::string_view expected) {
  const auto entry = values.extract(key);
  if (!entry) return std::nullopt;
  if (const T* value = std::get_if<T>(&entry.mapped())) return *value;
  throw InputError(fmt::format("{} is {}, but must be {}", key, to_text(entry.mapped()), expected));
}

v2::Controls public_controls(const Controls& controls) {
  const HalfAgreement halves = controls.halves.value_or(HalfAgreement());
  const ModuleControls modules = controls.modules.value_or(ModuleControls());
  return {
      controls.shuffled_pairs, controls.shuffled_changes, controls.halves.has_value(), halves.pairs,
      halves.confirmed,        halves.called_in_both,     modules.shuffled_modules,    modules.placed_by_both,
      modules.agreement};
}

/// `genes` are the caller's numbers of the genes.
void add_genes_and_modules(const Inference& inference, const std::vector<int>& genes, v2::Inference& result) {
  for (const GeneSummary& row : inference.genes) {
    result.genes.push_back({genes[row.gene], row.time, row.module, row.degree, row.degree_sd, row.rewiring,
                            row.rewiring_sd, row.called_edges, row.called_changes});
  }
  if (!inference.modules) return;
  for (const std::vector<float>& path : inference.modules->correlations) result.modules.push_back({{}, path});
  for (std::size_t gene = 0; gene < genes.size(); ++gene) {
    if (const int number = inference.modules->of_gene[gene]; number > 0)
      result.modules[number - 1].genes.push_back(genes[gene]);
  }
}

/// Cuts the input down to the genes that vary or vary most, as the reading of a file does, and numbers them
/// anew. Returns their old numbers.
std::vector<int> keep_variable_genes(PipelineInput& input, const CallerData& sorted, const v2::Run& run,
                                     std::vector<std::string>& names) {
  DataView& data = input.data;
  std::vector<int> varying = first_numbers(data.values.genes());
  std::erase_if(varying, [&](int gene) { return !sorted.varies(gene); });
  if (varying.size() < 2) throw InputError("fewer than two genes vary, and a network needs two");
  std::vector<int> kept = run.variable_genes == 0
                              ? varying
                              : most_variable_genes(data.values, varying, run.variable_genes, *input.context);
  if (std::ssize(kept) == data.values.genes()) return kept;

  std::vector<int> numbers(data.values.genes(), -1);
  for (const int gene : kept) {
    numbers[gene] = static_cast<int>(names.size());
    names.push_back(data.names[gene]);
  }
  for (const int target : run.targets) {
    if (numbers[target] < 0)
      throw InputError(fmt::format("target \"{}\" is not among the variable genes", data.names[target]));
  }
  for (std::vector<int>* genes : {&input.targets, &input.regulators}) {
    for (int& gene : *genes) gene = numbers[gene];
    std::erase(*genes, -1);
  }
  if (input.regulators.empty() && !run.regulators.empty())
    throw InputError("no regulator is among the variable genes");
  if (kept != varying) data.all_genes = view_of_genes(data.values, varying);
  data.values = view_of_genes(data.values, kept);
  data.names = input.streams.names = names;
  return kept;
}

/// A call's data as the pipeline takes them.
struct CallerProblem {
  CallerProblem(const v2::Data& data, const MethodSpec& spec, const v2::Run& run,
                std::vector<std::string>& notes)
      : context(context_options(run, notes)),
        sorted(data, context),
        input(pipeline_input(sorted, spec, run, context)),
        genes(keep_variable_genes(input, sorted, run, names)) {
    for (const std::string& warning : check_meaning(sorted.view(), context))
      notes.push_back(spelled(warning, Spelling::keys));
    LambdaTable table{"lambdas"};
    for (const auto& [predictor, target, lambda] : run.lambdas) {
      check_genes({predictor, target}, static_cast<int>(data.genes.size()), "in lambdas,");
      table.rows.push_back({data.genes[predictor], data.genes[target], lambda});
    }
    if (!table.rows.empty()) input.lambdas = table.among(input.data.names, spec.common_lambda());
  }

  Context context;
  CallerData sorted;
  PipelineInput input;
  std::vector<std::string> names;
  /// The caller's numbers of the genes in use.
  std::vector<int> genes;
};

}  // namespace

v2::Network v2::fit(const Data& data, const Options& options, const Run& run) {
  return with_standard_errors([&] {
    const MethodSpec spec = make_method_spec(parameter_values(options), fit_defaults());
    Network network;
    CallerProblem problem(data, spec, run, network.notes);
    const std::vector<int>& genes = problem.genes;
    Workspaces workspaces;
    const Estimate estimate = Pipeline(spec, problem.input).run(problem.context, workspaces);

    network.times = problem.input.data.groups.times;
    network.chosen = {estimate.chosen.begin(), estimate.chosen.end()};
    for (const TargetEstimate& row : estimate.rows) {
      network.targets.insert(network.targets.end(), row.predictors.size(), genes[row.target]);
      for (const int predictor : row.predictors) network.predictors.push_back(genes[predictor]);
      for (const auto& [name, values] : estimate_columns) {
        if (!(row.*values).empty())
          std::ranges::copy(row.*values, std::back_inserter(network.columns[std::string(name)]));
      }
    }
    return network;
  });
}

v2::Inference v2::infer(const Data& data, const Options& options, const Run& run) {
  return with_standard_errors([&] {
    Values values = parameter_values(options);
    const double fdr = take_value<double>(values, "fdr", "a number").value_or(default_fdr);
    const std::optional<bool> controls = take_value<bool>(values, "controls", "true or false");
    check_fdr(fdr);
    const MethodSpec spec = make_method_spec(values, infer_defaults());
    Inference result;
    CallerProblem problem(data, spec, run, result.notes);
    const std::vector<int>& genes = problem.genes;
    problem.input.want_intervals = true;
    Pipeline pipeline(spec, problem.input);
    FitPlan plan = plan_fit(pipeline, Key());
    plan_inference(plan, pipeline, fdr, controls);
    MemoryRecords records;
    compute_fit(
        plan, pipeline, problem.input, records,
        [&](const Tasks& tasks) { records.run(tasks, problem.context); }, problem.context);
    const InferenceEstimates estimates = FitResults(plan, records).inference();
    const tvnet::Inference inference = estimates.at(fdr);

    const TimeGroups& groups = plan.groups;
    result.times = groups.times;
    for (const EdgeCall& edge : inference.edges) {
      result.edges.push_back({genes[edge.gene1], genes[edge.gene2], edge.time, edge.weight, edge.probability,
                              edge.fdr, edge.lower, edge.upper});
    }
    for (const ChangeCall& change : inference.changes) {
      result.changes.push_back({genes[change.gene1], genes[change.gene2], change.probability, change.fdr,
                                std::string(change_name(change.kind)), groups.parent(change.time),
                                change.time, change.step_probability});
    }
    add_genes_and_modules(inference, genes, result);
    for (int gene = 0; run.variable_genes == 0 && gene < std::ssize(data.genes); ++gene) {
      for (int t = 0; !problem.sorted.varies(gene) && t < groups.count(); ++t)
        result.genes.push_back({gene, t});
    }
    std::ranges::stable_sort(result.genes, {}, [](const auto& row) { return row.gene; });
    if (inference.controls) result.controls = public_controls(*inference.controls);
    result.chosen = {estimates.estimate.chosen.begin(), estimates.estimate.chosen.end()};
    std::vector<std::string> time_names;
    std::ranges::transform(groups.times, std::back_inserter(time_names),
                           [](double time) { return to_text(time); });
    result.findings = spelled(inference.findings(plan.genes, time_names), Spelling::keys);
    for (std::string& warning : inference.warnings()) result.notes.push_back(std::move(warning));
    return result;
  });
}

}  // namespace tvnet
