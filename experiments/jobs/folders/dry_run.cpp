#include "experiments/jobs/folders/dry_run.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/resource.h>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <tuple>
#include <vector>

#include "analysis/network/modules.hpp"
#include "experiments/engine/runner/stopwatch.hpp"
#include "experiments/jobs/fit/records/target_fit.hpp"
#include "experiments/jobs/fit/records/target_summary.hpp"
#include "model/base/context.hpp"
#include "model/base/key.hpp"
#include "model/base/text.hpp"
#include "model/data/data_view.hpp"
#include "model/data/screening.hpp"
#include "model/methods/method.hpp"
#include "model/methods/pipeline.hpp"
#include "model/priors/options.hpp"

namespace tvnet {
namespace {

/// What one target costs.
struct TargetTrial {
  double learning_seconds = 0;
  /// On one thread.
  double seconds = 0;
  double result_bytes = 0;
};

TargetTrial try_targets(FitProblem& problem, const FitPlan& plan) {
  constexpr std::size_t most_screened = 256;
  constexpr std::size_t most_fitted = 16;
  constexpr double budget_seconds = 2;
  Pipeline& pipeline = *problem.pipeline;
  TargetTrial trial;
  const Stopwatch learning;
  pipeline.adopt(pipeline.learn(problem.context));
  trial.learning_seconds = learning.seconds();

  Context one_thread;
  const std::vector<int> targets = spread_evenly(plan.requested, most_screened);
  const Stopwatch screening;
  const std::vector<Screened> screened = pipeline.screen(targets, one_thread);
  trial.seconds = screening.seconds() / static_cast<double>(targets.size());

  Workspace workspace;
  const Stopwatch fitting;
  double fitted = 0;
  for (const int i : spread_evenly(first_numbers(static_cast<int>(targets.size())), most_fitted)) {
    const TargetFit fit =
        summarize_target(pipeline.fit(targets[i], screened[i].predictors, workspace, one_thread), screened[i],
                         plan.has_draws ? &workspace.posterior : nullptr, plan.rows);
    trial.result_bytes = std::max(trial.result_bytes, static_cast<double>(pack_target_fit(fit).size()));
    ++fitted;
    if (fitting.seconds() > budget_seconds) break;
  }
  trial.seconds += fitting.seconds() / fitted;
  return trial;
}

/// With all threads. The controls search the shuffled sample and two halves of it.
double module_seconds(FitProblem& problem, const FitPlan& plan, const Shard& shard) {
  if (!plan.fdr || shard.index != 1) return 0;
  const ModuleFinder finder(problem.pipeline->input().data, Key(), problem.context);
  const Screener screener = finder.screener();
  const auto genes = static_cast<int>(plan.genes.size());
  const int block = std::min(genes, screener.block_size());
  const Stopwatch screening;
  std::ignore = screener.screen(first_numbers(block));
  return screening.seconds() * genes / block * (plan.shuffled ? 3 : 1) / problem.context.threads();
}

double peak_memory_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  return static_cast<double>(usage.ru_maxrss);
#else
  return 1024.0 * static_cast<double>(usage.ru_maxrss);
#endif
}

double draws_bytes(const FitProblem& problem, const FitPlan& plan) {
  if (!plan.has_draws) return 0;
  const SamplerOptions sampler = sampler_options(problem.spec().settings);
  return 4.0 * sampler.chains * sampler.draws * problem.pipeline->input().data.screening().keep *
         (plan.groups.count() + 1);
}

}  // namespace

std::string fit_dry_run_text(FitProblem& problem, const FitPlan& plan, const Shard& shard) {
  const TargetTrial trial = try_targets(problem, plan);
  const double modules = module_seconds(problem, plan, shard);
  const auto runs = static_cast<double>(1 + plan.controls().size());
  const double targets = std::ceil(static_cast<double>(plan.requested.size()) / shard.count);
  const double fits = targets * (runs + (plan.stability ? 1 : 0));
  const double threads = std::min<double>(problem.context.threads(), targets);
  // A control holds a copy of the data, and may hold their transform too.
  const double control_bytes = plan.shuffled ? 8.0 * static_cast<double>(problem.data.matrix.nonzeros()) : 0;
  const double bytes = peak_memory_bytes() + (threads - 1) * draws_bytes(problem, plan) + control_bytes +
                       fits * trial.result_bytes;

  std::vector<std::string> groups;
  groups.reserve(plan.time_labels.size());
  for (int t = 0; t < plan.groups.count(); ++t)
    groups.push_back(fmt::format("{} ({})", plan.time_labels[t], count_of(plan.groups.sizes[t], "cell")));
  return fmt::format(
      "Groups: {}.\nGenes: {}. Targets{}: {}. Runs on each, with controls: {}.\nEstimated memory: about "
      "{:.0f} MB.\n"
      "Estimated time from the start: about {} on {}{}.\n",
      fmt::join(groups, ", "), plan.genes.size(), shard.whole() ? "" : " in each shard", targets, runs,
      std::ceil(bytes / 1e6),
      rough_duration(modules + runs * trial.learning_seconds + fits * trial.seconds / threads),
      count_of(problem.context.threads(), "thread"),
      plan.add_neighbours ? ", not counting added neighbours" : "");
}

}  // namespace tvnet
