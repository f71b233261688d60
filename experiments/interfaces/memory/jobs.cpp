#include "experiments/interfaces/memory/jobs.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iterator>
#include <optional>
#include <utility>

#include "analysis/network/inference.hpp"
#include "analysis/report/network/placement.hpp"
#include "experiments/engine/records/records.hpp"
#include "experiments/interfaces/memory/arguments.hpp"
#include "experiments/interfaces/memory/given_data.hpp"
#include "experiments/io/edge_table.hpp"
#include "experiments/io/input_options.hpp"
#include "experiments/jobs/fit/options.hpp"
#include "experiments/jobs/fit/outputs.hpp"
#include "experiments/jobs/fit/problem.hpp"
#include "experiments/jobs/fit/records/compute.hpp"
#include "experiments/jobs/fit/records/plan.hpp"
#include "experiments/jobs/fit/records/results.hpp"
#include "experiments/jobs/fit/tables.hpp"
#include "experiments/jobs/generate/generate.hpp"
#include "experiments/jobs/generate/profile_file.hpp"
#include "experiments/jobs/network/network.hpp"
#include "experiments/jobs/score/score.hpp"
#include "model/base/error.hpp"
#include "model/base/option.hpp"
#include "model/base/parameter.hpp"
#include "model/methods/method_spec.hpp"
#include "model/methods/pipeline.hpp"
#include "model/priors/options.hpp"
#include "sim/generator.hpp"

namespace tvnet::memory {
namespace {

/// As TableSink.
void append_rows(Tables& tables, const std::string& name, const Table& rows) {
  const auto table = std::ranges::find(tables, name, &Tables::value_type::first);
  if (table == tables.end()) {
    tables.emplace_back(name, rows);
    return;
  }
  for (std::size_t i = 0; i < rows.size(); ++i)
    std::ranges::copy(rows[i].values, std::back_inserter(table->second[i].values));
}

void append_new(std::vector<std::string>& sentences, const std::vector<std::string>& more) {
  for (const std::string& sentence : more) {
    if (std::ranges::count(sentences, sentence) == 0) sentences.push_back(sentence);
  }
}

/// A `fit` here is the commands `fit` and `network` in one.
struct FitArguments {
  FitArguments(Request& request, bool infer) : fit{.infer = infer} {
    GivenByName& given = request.parts["options"];
    RegressionOptions& regressions = fit.regressions;
    for (const std::string name : {"targets", "regulators", "genes"}) {
      if (given.contains(name) && texts_of(given, name).empty())
        throw InputError(fmt::format("`{}` names no gene", name));
    }
    std::vector<std::string> steps;
    OptionList options = options_of(fit);
    std::erase_if(options,
                  [](const Option& option) { return option.name() == "time" || option.name() == "tree"; });
    options =
        options +
        OptionList{{"time", &times, ""}, {"tree", &steps, ""}, {"regulators", &regressions.regulators, ""}};
    // `infer` takes any method's parameters here, though only those of its own can be of use.
    fill_options(options + (infer ? parameter_options(parameters_of_any_method(), {}, regressions.method)
                                  : options_of(network)),
                 given);
    regressions.input.data = "`data`";
    regressions.input.tree = fmt::format("{}", fmt::join(steps, ","));
    regressions.lambdas = given_lambdas(request);
    if (!times.empty()) regressions.input.time = times.front();
    if (times.size() == 1) times.clear();
    if (network.fdr) check_fdr(*network.fdr);
    check_fdr(fit.fdr);
    // These two rules are for a threshold, and so ask for one.
    if (!network.fdr && (network.symmetrize == "min" || network.symmetrize == "max"))
      network.threshold = fit.threshold;
  }

  FitOptions fit;
  NetworkOptions network;
  /// The columns of pseudotime, if there are several.
  std::vector<std::string> times;
};

/// All results are held at once.
void check_room(const FitProblem& problem, bool save_draws) {
  const PipelineInput& input = problem.input;
  problem.spec().check_size(input.data.values.genes(), static_cast<int>(input.targets.size()),
                            static_cast<int>(input.regulators.size()), input.data.groups, true);
  if (!save_draws) return;
  constexpr double most_draws = 1.25e8;  // a gigabyte
  const SamplerOptions sampler = sampler_options(problem.spec().settings);
  const double draws = static_cast<double>(input.targets.size()) * sampler.draws * sampler.chains *
                       problem.pipeline->input().data.screening().keep * input.data.groups.count();
  if (draws > most_draws) {
    throw InputError(
        fmt::format("`save_draws` would keep {:.0f} values, and {:.0f} is the most; lower `draws` or name "
                    "fewer `targets`",
                    draws, most_draws));
  }
}

}  // namespace

JobResult fit_job(Request& request, bool infer, Context::Options run) {
  const FitArguments arguments(request, infer);
  const FitOptions& options = arguments.fit;
  const auto source = [&](const InputOptions& input, Context& context) {
    return given_dataset(request, input, arguments.times, context);
  };
  FitProblem problem(options.regressions, options.defaults(), source, std::move(run));
  const FitPlan plan = plan_fit(options, problem);
  check_room(problem, options.save_draws);
  MemoryRecords records;
  compute_fit(
      plan, *problem.pipeline, problem.input, records,
      [&](const Tasks& tasks) { records.run(tasks, problem.context); }, problem.context);

  const FitResults results(plan, records);
  JobResult result{.draws = Tables(options.save_draws ? plan.requested.size() : 0),
                   .remarks = problem.remarks};
  if (options.save_draws) {
    draw_again(problem, results, plan.requested, [&](std::size_t i, Table draws) {
      result.draws[i] = {plan.genes[plan.requested[i]], std::move(draws)};
    });
  }
  Tables of_targets;
  FitOutputs outputs =
      fit_outputs(results, std::bind_front(append_rows, std::ref(of_targets)), problem.context.threads());
  result.tables = fact_tables(results, outputs.inference());
  result.texts["report"] = {report_page(results, outputs, "your data", Spelling::arguments)};
  NetworkResult network =
      infer ? std::move(outputs.network).value() : make_network(results, arguments.network);
  result.texts["page"] = {network_page(network, Spelling::arguments).html};
  result.texts["gene_names"] = plan.genes;
  for (Tables* tables : {&of_targets, &network.tables})
    std::ranges::move(*tables, std::back_inserter(result.tables));
  result.remarks.findings = network.remarks.findings;
  if (outputs.shuffled) result.remarks.findings.push_back(outputs.shuffled->sentence());
  append_new(result.remarks.notes, outputs.remarks.notes);
  append_new(result.remarks.warnings, outputs.remarks.warnings);
  append_new(result.remarks.warnings, network.remarks.warnings);
  return result;
}

JobResult generate_job(Request& request) {
  const GivenByName& given = request.parts["options"];
  const std::vector<std::string> named = texts_of(given, "generator");
  std::string name = named.empty() ? generators().front().name : named.front();
  const Generator& generator = find_generator(name);
  std::optional<std::int64_t> seed;
  int repetition = 1;
  Values values;
  fill_options(
      OptionList{{"generator", &name, ""}, {"seed", &seed, ""}, {"repetition", &repetition, "", {.min = 1}}} +
          parameter_options(generator.parameters, {}, values),
      given);
  Settings settings(generator.parameters);
  for (const auto& [key, value] : values) settings.set(key, value);
  settings = with_profiles_read(std::move(settings), {});
  return {simulation_tables(
      generate(generator, settings, seed.value_or(1), scenario_key(generator, settings), repetition))};
}

JobResult score_job(Request& request) {
  ScoreOptions options{.edges = {"`edges`"}, .reference = "`reference`"};
  fill_options(options_of(options) + OptionList{{"regulators", &options.regulators, ""}},
               request.parts["options"]);
  ScoreResult result = score_edges(options, [&](const std::string& name, const EdgeTableOptions& reading) {
    return given_edges(request, name == options.reference ? "reference" : "edges", reading.value_column);
  });
  // It tells several lists apart, and here there is one.
  std::erase_if(result.tables.front().second, [](const Column& column) { return column.name == "edges"; });
  return {.tables = std::move(result.tables), .remarks = std::move(result.remarks)};
}

JobResult place_job(Request& request) {
  const EdgeTable edges = given_edges(request, "edges", "");
  std::vector<std::pair<int, int>> links;
  links.reserve(edges.edges.size());
  for (const auto& edge : edges.edges) links.emplace_back(edge.from, edge.to);
  const std::vector<int> genes = first_numbers(static_cast<int>(edges.genes.size()));
  const std::vector<SketchPoint> places = place_nodes(static_cast<int>(genes.size()), links);
  JobResult result{{{"places", TableOf(genes)
                                   .label("gene", std::identity(), shared_labels(edges.genes))
                                   .number("x", [&](int gene) { return places[gene].x; })
                                   .number("y", [&](int gene) { return 1 - places[gene].y; })
                                   .done()}}};
  for (int number = 0; number <= std::ssize(module_colours()) + 1; ++number)
    result.texts["colours"].push_back(fmt::format("#{:06x}", colour_of_module(number)));
  return result;
}

}  // namespace tvnet::memory
