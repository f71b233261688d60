#include "experiments/jobs/study/dry_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "analysis/scoring/monte_carlo.hpp"
#include "experiments/engine/files/files.hpp"
#include "experiments/engine/runner/stopwatch.hpp"
#include "experiments/jobs/study/config/metric_names.hpp"
#include "experiments/jobs/study/console.hpp"
#include "experiments/jobs/study/own_part_notes.hpp"
#include "experiments/jobs/study/plan.hpp"
#include "experiments/jobs/study/repetition.hpp"
#include "model/base/random.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

constexpr double trial_budget_seconds = 3;
constexpr std::size_t trial_targets = 4;
constexpr int trial_sweeps = 1000;

struct Workload {
  /// Per row.
  std::vector<std::int64_t> fits;
  std::int64_t data_sets = 0;
  std::int64_t stored = 0;
  /// Of those, the kept estimates that are to be scored anew.
  std::int64_t rescored = 0;
};

Workload work_left(const Experiment& experiment, const std::filesystem::path& folder, const Shard& shard) {
  std::optional<Store> store;
  if (std::filesystem::exists(folder / store_file_name)) store = Store::open(folder);
  const StudyPlan plan(experiment);
  const MemoryRecords none;
  const Records& records = store ? *store : static_cast<const Records&>(none);
  const Tasks tasks = plan.tasks(records, {});
  Workload work{std::vector<std::int64_t>(experiment.design.rows.size())};
  for (std::int64_t task = 0; task < tasks.count; ++task) {
    if (!shard.owns(tasks.place(task))) continue;
    const auto is_stored = [&](const Key& key) {
      return records.has_result(result_key(key, plan.repetition(task)));
    };
    bool needs_data = false;
    for (std::span parts = plan.parts(task); !parts.empty();) {
      const StudyPlan::Part& first = parts.front();
      const bool is_whole = std::ranges::all_of(StudyPlan::take_fit(parts), is_stored, &StudyPlan::Part::key);
      const bool is_kept = !is_whole && is_stored(first.fit);
      ++(is_whole || is_kept ? work.stored : work.fits[first.row]);
      if (is_kept) ++work.rescored;
      needs_data = needs_data || !is_whole;
    }
    if (needs_data) ++work.data_sets;
  }
  return work;
}

/// Each returns how many times more work the original is.
double cut_targets(ScenarioRecipe& scenario) {
  if (scenario.is_command()) return 1;
  const auto all = static_cast<double>(scenario.targets.size());
  scenario.targets.resize(std::min(scenario.targets.size(), trial_targets));
  scenario.own.targets = static_cast<double>(scenario.targets.size());
  return all / static_cast<double>(scenario.targets.size());
}

double cut_sweeps(MethodRecipe& method) {
  if (method.is_command() || !method.spec.kind->samples) return 1;
  const SamplerOptions all = sampler_options(method.spec.settings);
  const double burn_in = std::min(all.burn_in, trial_sweeps);
  const double draws = std::min(all.draws, trial_sweeps);
  method.spec.settings.set("burn_in", burn_in).set("draws", draws).set("chains", 1.0);
  return 1.0 * all.chains * (all.burn_in + all.draws) / (burn_in + draws);
}

/// The time of a fit whose targets are `factor` times the work of the trial's. What they share, such as
/// learning the prior, is done once however many they are.
double full_seconds(const Repetition& trial, int method, double factor, Workspaces& workspaces) {
  Stopwatch since_last;
  MeanAccumulator per_target;
  double targets = 0;
  bool timed = false;
  const auto time_target = [&](std::size_t position) {
    if (position > 0) {
      per_target.add(since_last.seconds());
      timed = true;
    }
    ++targets;
    since_last = {};
  };
  const double seconds = trial.fit(method, {}, workspaces, time_target).facts.seconds;
  return seconds + (factor - 1) * (timed ? per_target.mean() * targets : seconds);
}

/// Times rows in a shuffled order until the budget is spent. The others are taken to cost their mean.
double estimate_cpu_seconds(Experiment trial, const Workload& work) {
  std::vector<double> target_factors;
  std::vector<double> sweep_factors;
  std::ranges::transform(trial.scenarios, std::back_inserter(target_factors), cut_targets);
  std::ranges::transform(trial.methods, std::back_inserter(sweep_factors), cut_sweeps);
  std::vector<int> rows;
  for (int row = 0; row < std::ssize(work.fits); ++row) {
    const auto [scenario, method] = trial.design.rows[row];
    if (work.fits[row] > 0 && !trial.methods[method].is_command() && !trial.scenarios[scenario].is_command())
      rows.push_back(row);
  }
  if (rows.empty()) return 0;
  Rng(Key()).shuffle(std::span(rows));

  MeanAccumulator per_data_set;
  MeanAccumulator per_row;
  Workspaces workspaces;
  const Stopwatch budget;
  for (const int row : rows) {
    const auto [scenario, method] = trial.design.rows[row];
    const Stopwatch drawing;
    const Repetition data(trial, scenario,
                          trial.scenarios[scenario].own.replicates > 0 ? 1 : diagnosed_repetitions + 1, {});
    per_data_set.add(drawing.seconds());
    const double seconds =
        full_seconds(data, method, target_factors[scenario] * sweep_factors[method], workspaces);
    per_row.add(seconds * static_cast<double>(work.fits[row]));
    if (budget.seconds() > trial_budget_seconds) break;
  }
  return per_row.mean() * static_cast<double>(rows.size()) +
         per_data_set.mean() * static_cast<double>(work.data_sets);
}

/// The shape of a user's data is known only by drawing them. Once the time is spent, the last shape stands
/// in.
std::string kept_size_text(const Experiment& experiment) {
  const Design& design = experiment.design;
  std::optional<Repetition> data;
  std::set<Key> counted;
  double bytes = 0;
  const Stopwatch budget;
  const TemporaryFolder logs;
  for (int scenario = 0; scenario < std::ssize(design.scenarios); ++scenario) {
    if (!data || budget.seconds() < trial_budget_seconds) data.emplace(experiment, scenario, 1, logs.path());
    for (const int position : rows_of_scenario(design, scenario)) {
      const Design::Row& row = design.rows[position];
      if (!counted.insert(fit_key(experiment, row)).second) continue;
      bytes +=
          scenario_repetitions(design, scenario) *
          packed_fit_bytes(fitted_recipe(experiment, row), data->known().simulation.data, data->targets());
    }
  }
  return fmt::format("The study's kept estimates will take about {:.3g} {}{}.\n",
                     bytes / (bytes < 1e9 ? 1e6 : 1e9), bytes < 1e9 ? "MB" : "GB",
                     has_outside_method(design) ? ", if outside methods score every pair at every time" : "");
}

}  // namespace

std::string dry_run_text(const Experiment& experiment, const std::filesystem::path& folder,
                         const Shard& shard, int threads) {
  const Design& design = experiment.design;
  std::string text = fmt::format("{}, into {}\n", design.name, folder.string());
  for (const Design::Illustration& figure : design.illustrations)
    text += fmt::format("Figure: {}\n", figure.kind);
  if (design.rows.empty()) return text;

  const Workload work = work_left(experiment, folder, shard);
  const std::int64_t fits = std::reduce(work.fits.begin(), work.fits.end());
  text += fmt::format("\n{}\nScenarios: {}. Method settings: {}. Rows: {}. Repetitions: {}.\n",
                      aligned_table(grid_lines(design)), design.scenarios.size(), design.methods.size(),
                      design.rows.size(), design.repetitions);
  for (int scenario = 0; scenario < std::ssize(design.scenarios); ++scenario) {
    if (const int own = design.scenarios[scenario].repetitions; own > 0)
      text += fmt::format("Scenario {} has {}.\n", scenario + 1, count_of(own, "replicate"));
  }
  for (const std::string& note : replicate_notes(design)) text += note + "\n";
  text += fmt::format("Fits to compute{}: {}. Already stored: {}.\n",
                      shard.whole() ? "" : " in shard " + shard.text(), fits, work.stored);
  if (work.rescored > 0) text += fmt::format("Kept estimates to score anew: {}.\n", work.rescored);
  if (experiment.keep_estimates) text += kept_size_text(experiment);
  if (!design.target_mcse.empty() && shard.whole())
    text += "With target_mcse, the fits and the time are upper limits.\n";
  const auto busy = std::clamp<std::int64_t>(work.data_sets, 1, threads);
  const bool has_command =
      std::ranges::any_of(experiment.methods, &MethodRecipe::is_command) || !experiment.metrics.empty();
  const bool has_generator = std::ranges::any_of(experiment.scenarios, &ScenarioRecipe::is_command);
  return text +
         fmt::format("Estimated time: about {} on {} thread{}{}.\n",
                     rough_duration(estimate_cpu_seconds(experiment, work) / static_cast<double>(busy)),
                     threads, threads == 1 ? "" : "s",
                     has_generator ? ", not counting outside commands or fits to their data"
                     : has_command ? ", not counting outside commands"
                                   : "");
}

}  // namespace tvnet
