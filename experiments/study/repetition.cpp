#include "experiments/study/repetition.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/scoring/metric.hpp"
#include "experiments/study/config/lambda_table.hpp"
#include "experiments/study/stopwatch.hpp"
#include "model/base/error.hpp"
#include "sim/generator.hpp"

namespace tvnet {
namespace {

std::vector<Convergence> diagnose_some(const std::vector<std::vector<double>>& traces, int chains) {
  const std::size_t count = std::min<std::size_t>(traces.size(), diagnosed_traces);
  std::vector<Convergence> diagnoses(count);
  for (std::size_t i = 0; i < count; ++i) diagnoses[i] = diagnose(traces[i * traces.size() / count], chains);
  return diagnoses;
}

}  // namespace

Repetition::Repetition(const Experiment& experiment, int scenario, int number)
    : experiment_(experiment), scenario_(scenario), number_(number) {
  const ScenarioRecipe& recipe = experiment.scenarios[scenario];
  key_ = Key().with("seed", experiment.design.seed).with("scenario", recipe.key).with("repetition", number);
  simulation_ = std::make_shared<Simulation>(simulate(*recipe.generator, recipe.settings, key_.with("data")));
}

RepetitionResult Repetition::score(int method, const std::filesystem::path& logs) const {
  const MethodRecipe& recipe = experiment_.methods[method];
  const std::vector<int>& targets = experiment_.scenarios[scenario_].targets;
  const MethodInput input{
      .data = &simulation_->data,
      .targets = targets,
      .sampler = recipe.sampler.value_or(SamplerOptions()),
      .key = key_.with("method", recipe.key),
      .want_intervals = wants_intervals(experiment_.design, method),
      .traces_per_target =
          number_ > diagnosed_repetitions ? 0 : 1 + (diagnosed_traces - 1) / static_cast<int>(targets.size()),
      .lambda_factors = lambda_factors(recipe.lambda_table, simulation_->data.names)};
  const auto log_folder = [&] {
    return logs / fmt::format("scenario-{}-repetition-{}-method-{}", scenario_ + 1, number_, method + 1);
  };

  RepetitionResult result;
  const Stopwatch stopwatch;
  const EdgeEstimates estimates = recipe.kind == nullptr
                                      ? run_command_method(recipe.command, input, log_folder())
                                      : recipe.kind->fit(input, recipe.settings);
  result.seconds = stopwatch.seconds();

  Scores scores = score_estimates(estimates, simulation_->truth);
  for (std::size_t i = 0; i < scores.values.size(); ++i) result.add(metrics()[i].name, scores.values[i]);
  result.add(std::string(dropout_measure), simulation_->dropout_rate);
  for (const auto& [key, value] : estimates.chosen) result.add(std::string(chosen_prefix) + key, value);
  result.roc = std::move(scores.roc);
  result.precision_recall = std::move(scores.precision_recall);
  result.convergence = diagnose_some(estimates.traces, input.sampler.chains);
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
