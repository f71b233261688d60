#include "experiments/jobs/study/repetition.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>

#include "analysis/diagnostics/convergence.hpp"
#include "analysis/network/calls.hpp"
#include "analysis/scoring/metric.hpp"
#include "analysis/scoring/module_scores.hpp"
#include "experiments/engine/runner/stopwatch.hpp"
#include "experiments/jobs/generate/generate.hpp"
#include "experiments/jobs/study/data_preview.hpp"
#include "experiments/jobs/study/external/command_method.hpp"
#include "experiments/jobs/study/external/command_metric.hpp"
#include "experiments/jobs/study/external/comparable.hpp"
#include "experiments/jobs/study/lineages_alone.hpp"
#include "experiments/jobs/study/own_part_notes.hpp"
#include "model/base/context.hpp"
#include "model/base/error.hpp"
#include "model/base/key.hpp"
#include "model/data/data_view.hpp"
#include "model/data/grouped_data.hpp"
#include "model/data/transform.hpp"
#include "model/methods/method.hpp"
#include "model/sampler/posterior.hpp"
#include "sim/generator.hpp"

namespace tvnet {
namespace {

std::vector<Convergence> diagnose_some(const std::vector<std::vector<double>>& traces, int chains) {
  const std::size_t count = std::min<std::size_t>(traces.size(), diagnosed_traces);
  std::vector<Convergence> diagnoses(count);
  for (std::size_t i = 0; i < count; ++i) diagnoses[i] = diagnose(traces[i * traces.size() / count], chains);
  return diagnoses;
}

/// `covariates` is filled with those that the method is told of, and must outlive the view.
DataView view_for(const MethodRecipe& recipe, const Simulation& simulation, const Key& key,
                  std::vector<Covariate>& covariates) {
  covariates = simulation.covariates;
  std::erase_if(covariates, [&](const Covariate& covariate) {
    return std::ranges::count(recipe.covariates, covariate.name) == 0;
  });
  for (Covariate& covariate : covariates) {
    covariate.is_replicate = covariate.name == recipe.replicate;
    covariate.categorical = covariate.categorical || covariate.is_replicate;
  }
  DataView view = simulation.data.view();
  view.covariates = covariates;
  view.noise = key.with("transform");
  return view;
}

/// What a built-in method would be given, for an outside one.
GroupedData data_for_command(const MethodRecipe& recipe, const Simulation& simulation, const Key& key) {
  std::vector<Covariate> covariates;
  Context one_thread;
  const Transformed transformed = transform_data(view_for(recipe, simulation, key, covariates),
                                                 recipe.spec.settings.text("transform"), one_thread);
  GroupedData data = simulation.data;
  for (int gene = 0; gene < data.values.cols(); ++gene)
    transformed.data.values.read(gene, 0, std::span(&data.values(0, gene), data.values.rows()));
  return data;
}

/// Of a method whose weights are 0 where it selects no edge.
Estimate selection_of(const Estimate& estimate) {
  Estimate selection{.nodes = estimate.nodes, .time_points = estimate.time_points};
  selection.rows.reserve(estimate.rows.size());
  for (const TargetEstimate& row : estimate.rows) {
    selection.rows.push_back({.target = row.target, .predictors = row.predictors, .score = row.weight});
    for (float& score : selection.rows.back().score) score = score != 0 ? 1 : 0;
  }
  return selection;
}

bool wants_modules(const Experiment& experiment) {
  return experiment.keep_estimates ||
         std::ranges::any_of(experiment.design.metrics, [](const std::string& name) {
           return find_metric(name) != nullptr && find_metric(name)->needs_modules;
         });
}

/// Finds modules and their changes as `infer` does.
ModuleJudgements judge_modules(const DataView& given, const PreparedData& prepared,
                               const Simulation& simulation) {
  Context one_thread;
  const Modules modules = ModuleFinder(prepared, given.noise, one_thread).modules();
  const Expression expression = measure_expression(given, prepared, modules, one_thread);
  return judge_module_changes(call_module_changes(expression, prepared.replicates(), given.groups, 1),
                              expression, simulation.truth, simulation.profiles, simulation.modules,
                              given.groups);
}

}  // namespace

Repetition::Repetition(const Experiment& experiment, int scenario, int number,
                       const std::filesystem::path& logs)
    : experiment_(experiment),
      scenario_(scenario),
      number_(number),
      data_(draw_data(experiment, scenario, number, logs)) {}

Estimate Repetition::estimate(int method, Workspaces& workspaces, Chains& chains,
                              const AfterTarget& after_target) const {
  const MethodRecipe& recipe = fitted_recipe(experiment_, {scenario_, method});
  PipelineInput input = recipe.input_for(data_.known.simulation.generator_names());
  std::vector<Covariate> covariates;
  input.data = view_for(recipe, data_.known.simulation, data_.key, covariates);
  input.targets = data_.targets;
  input.streams.key = data_.key.with("method", recipe.key);
  // A metric that comes later may need them, and the user's may.
  input.want_intervals =
      wants_intervals(experiment_.design, method) ||
      (recipe.spec.kind->samples && (experiment_.keep_estimates || !experiment_.metrics.empty()));
  input.want_coefficients = true;
  input.want_halves = number_ <= halved_repetitions && recipe.spec.traits().halves && !recipe.lineages_alone;
  input.want_draws = number_ <= ess_repetitions && recipe.spec.kind->samples && !recipe.lineages_alone;
  if (input.want_draws) chains.ess.emplace(input.targets.size(), data_.key.with("traces"));

  const bool diagnosed = number_ <= diagnosed_repetitions && recipe.spec.traits().draws;
  const int each = diagnosed ? 1 + (diagnosed_traces - 1) / static_cast<int>(input.targets.size()) : 0;
  // A few coefficients of each target, spread over predictors and times. The study's threads are busy with
  // other repetitions, so the targets come in order.
  const auto keep_traces = [&](std::size_t row, const Workspace& workspace) {
    const Posterior& posterior = workspace.posterior;
    for (int i = 0; i < each && posterior.predictors > 0; ++i) {
      const auto t = static_cast<int>((i + row) % posterior.time_points);
      chains.traces.push_back(
          posterior.coefficients.series(posterior.coefficient(t, i * posterior.predictors / each)));
    }
    for (std::size_t half = 0; half < chains.halves.size() && input.want_halves; ++half)
      chains.halves[half].push_back(workspace.halves[half]);
    if (chains.ess) chains.ess->take(row, posterior);
    if (after_target) after_target(row);
  };
  Context one_thread;
  const auto fit = [&](const DataView& data) {
    PipelineInput own = input;
    own.data = data;
    Pipeline pipeline(recipe.spec, std::move(own));
    const Simulation& simulation = data_.known.simulation;
    if (!simulation.modules.empty() && recipe.spec.traits().probabilities && !recipe.lineages_alone &&
        wants_modules(experiment_))
      chains.modules = judge_modules(data, pipeline.input().data, simulation);
    return pipeline.run(one_thread, workspaces, keep_traces);
  };
  return recipe.lineages_alone ? fit_lineages_alone(input.data, fit) : fit(input.data);
}

Reply Repetition::run_command(int method, const std::filesystem::path& logs) const {
  const MethodRecipe& recipe = fitted_recipe(experiment_, {scenario_, method});
  const GroupedData data = data_for_command(recipe, data_.known.simulation, data_.key);
  const CommandInput input{&data, data_.targets, data_.key.with("method", recipe.key),
                           symmetrize_rule(recipe.spec.settings.text("symmetrize"))};
  return run_command_method(recipe.command, input, logs / log_name(method));
}

std::string Repetition::log_name(int method) const {
  return fmt::format("scenario-{}-repetition-{}-method-{}", scenario_ + 1, number_, method + 1);
}

Scores Repetition::scores_of(int method, const Estimate& comparable, const Estimate* selection,
                             const ModuleJudgements* modules) const {
  const KnownData& known = data_.known;
  return score_estimates(comparable, known.scored_truth(),
                         {.fdr = stated_rate(experiment_.design, method),
                          .parents = known.simulation.data.groups.parents,
                          .regulators = known.only_regulators ? known.regulators : std::vector<int>(),
                          .max_fpr = experiment_.design.max_fpr.value_or(default_max_fpr),
                          .selection = selection,
                          .modules = modules});
}

Fit Repetition::fit(int method, const std::filesystem::path& logs, Workspaces& workspaces,
                    const AfterTarget& after_target) const {
  const MethodRecipe& recipe = fitted_recipe(experiment_, {scenario_, method});
  Fit fit;
  Reply& reply = fit.reply;
  Chains chains;
  if (recipe.is_command()) {
    reply = run_command(method, logs);
  } else {
    const Stopwatch stopwatch;
    const double cpu_before = thread_cpu_seconds();
    reply.estimate = estimate(method, workspaces, chains, after_target);
    reply.seconds = stopwatch.seconds();
    reply.cpu_seconds = thread_cpu_seconds() - cpu_before;
    if (recipe.spec.traits().selects) reply.selection = selection_of(reply.estimate);
  }
  fit.facts.seconds = reply.seconds;
  fit.facts.cpu_seconds = reply.cpu_seconds;
  fit.facts.fit_warnings = std::move(reply.warnings);
  for (const auto& [key, value] : reply.estimate.chosen)
    fit.facts.add(std::string(chosen_prefix) + key, value);
  if (experiment_.scenarios[scenario_].generator == nullptr)
    fit.facts.add(std::string(data_hash_name), data_hash());
  fit.modules = std::move(chains.modules);
  add_chain_facts(method, std::move(chains), fit);
  return fit;
}

void Repetition::add_chain_facts(int method, Chains chains, Fit& fit) const {
  const Settings& settings = fitted_recipe(experiment_, {scenario_, method}).spec.settings;
  RepetitionResult& facts = fit.facts;
  if (!chains.traces.empty()) facts.convergence = diagnose_some(chains.traces, settings.integer("chains"));
  if (chains.ess) {
    const double ess = chains.ess->mean_ess();
    facts.add(ess_measure, ess);
    facts.ess_per_cpu_second = ess * static_cast<double>(data_.targets.size()) / facts.cpu_seconds;
  }
  if (chains.halves[0].empty()) return;
  const Estimate& whole = fit.reply.estimate;
  std::array<double, halved_metrics.size()> sums{};
  for (std::vector<TargetEstimate>& rows : chains.halves) {
    Estimate half{.nodes = whole.nodes,
                  .time_points = whole.time_points,
                  .rows = std::move(rows),
                  .regulators = whole.regulators};
    half = symmetrized(std::move(half), symmetrize_rule(settings.text("symmetrize")));
    const Scores own = scores_of(method, comparable_with(data_.known, std::move(half)));
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += own.values[i] / 2;
  }
  for (std::size_t i = 0; i < sums.size(); ++i)
    facts.add(fmt::format("{}{}", half_prefix, halved_metrics[i]), sums[i]);
}

void Repetition::check_same_data(const Fit& kept) const {
  const double then = kept.facts.value(data_hash_name);
  if (std::isnan(then) || then == data_hash()) return;
  throw std::runtime_error(
      "the generator gave other data than those of the kept estimate. Let it draw from its seed, and run "
      "into a "
      "new folder");
}

RepetitionResult Repetition::score(int method, Fit fit) const {
  const MethodRecipe& recipe = fitted_recipe(experiment_, {scenario_, method});
  RepetitionResult result = std::move(fit.facts);
  Reply& reply = fit.reply;
  // A stored result must not depend on whether its estimate was kept.
  for (TargetEstimate& row : reply.estimate.rows) {
    if (!recipe.is_command() && !wants_intervals(experiment_.design, method)) row.lower = row.upper = {};
  }
  if (reply.selection) reply.selection = comparable_with(data_.known, std::move(*reply.selection));
  const Estimate estimates = comparable_with(data_.known, std::move(reply.estimate));
  // No other method can know the regulators.
  if (recipe.is_command() || !recipe.regulators.empty()) {
    if (std::string warning = regulator_advantage(data_.known, estimates); !warning.empty())
      result.fit_warnings.push_back(std::move(warning));
  }

  Scores scores = scores_of(method, estimates, reply.selection ? &*reply.selection : nullptr,
                            fit.modules ? &*fit.modules : nullptr);
  for (std::size_t i = 0; i < scores.values.size(); ++i) result.add(metrics()[i].name, scores.values[i]);
  if (scores.reliability) result.add_reliability(*scores.reliability);
  result.roc = std::move(scores.roc);
  result.precision_recall = std::move(scores.precision_recall);
  add_data_facts(result);
  return result;
}

void Repetition::add_data_facts(RepetitionResult& result) const {
  const ScenarioRecipe& scenario = experiment_.scenarios[scenario_];
  const Simulation& drawn = data_.known.simulation;
  result.add(std::string(dropout_measure), drawn.dropout_rate);
  if (drawn.dropout_omega) result.add(std::string(chosen_prefix) + "dropout_omega", *drawn.dropout_omega);
  if (data_.known.is_static) result.add(static_truth_mark, 1);
  if (number_ == 1 && scenario_ < previewed_scenarios)
    result.preview = pack_preview(make_preview(drawn, scenario));
  result.warnings = scenario.is_command() ? data_.known.warnings : data_.known.doubts;
  if (!drawn.dropout_omega || !std::isinf(*drawn.dropout_omega)) return;
  if (const double share = scenario.settings.real("dropout_share"); drawn.dropout_rate > share + 0.01) {
    result.warnings.push_back(fmt::format(
        "dropout_share is {}, but {:.0f}% of the values are 0 already, so none was dropped. Raise it.", share,
        100 * drawn.dropout_rate));
  }
}

RepetitionResult Repetition::own_score(int metric, int method, const Fit& fit,
                                       const std::filesystem::path& logs) const {
  const std::string& name = experiment_.design.own_metrics[metric].name;
  const Simulation& simulation = data_.known.simulation;
  Tables tables;
  tables.emplace_back("estimate", estimate_table(fit.reply, simulation.data));
  tables.emplace_back("truth", truth_table(simulation));
  MetricReply reply =
      run_command_metric(experiment_.metrics.at(name), name, std::move(tables), data_.key.with("metric"),
                         logs / fmt::format("{}-metric-{}", log_name(method), name));
  RepetitionResult result;
  for (const auto& [column, value] : reply.values) result.add(column, value);
  result.fit_warnings = std::move(reply.warnings);
  return result;
}

int checked_scenario(const Design& design, int number, int repetition) {
  if (number < 1 || number > std::ssize(design.scenarios)) {
    throw InputError(
        fmt::format("the scenario is {}, but must be from 1 to {}; tvnet run --dry-run lists them", number,
                    design.scenarios.size()));
  }
  if (repetition < 1 || repetition > max_repetitions) {
    throw InputError(
        fmt::format("the repetition is {}, but must be from 1 to {}", repetition, max_repetitions));
  }
  return number - 1;
}

}  // namespace tvnet
