#include "experiments/fit/fit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "experiments/engine/runner/parallel.hpp"
#include "experiments/engine/runner/runner.hpp"
#include "experiments/engine/store/blob.hpp"
#include "experiments/fit/manifest.hpp"
#include "experiments/fit/saved_draws.hpp"
#include "experiments/fit/stored_fit.hpp"
#include "experiments/fit/target_sampler.hpp"

namespace tvnet {
namespace {

void check_fit_options(const FitOptions& options) {
  check_options(options.sampler);
  if (options.rows != "auto" && options.rows != "all" && options.rows != "strongest") {
    throw InputError(fmt::format("--rows is \"{}\", but must be auto, all or strongest", options.rows));
  }
  if (!std::isfinite(options.threshold) || options.threshold < 0) {
    throw InputError(fmt::format("--threshold is {}, but must be a number from 0 up", options.threshold));
  }
}

FitPlan make_fit_plan(const FitOptions& options, const FitProblem& problem, const Key& posterior_key) {
  const bool few = problem.targets.size() <= max_detailed_targets;
  if (options.save_draws && !few) {
    throw InputError(fmt::format("--save-draws is for {} targets at most, but there are {}. Use --targets",
                                 max_detailed_targets, problem.targets.size()));
  }
  const Rows rows = options.rows == "all" || (options.rows == "auto" && few) ? Rows::all : Rows::strongest;
  return {.genes = problem.data.genes,
          .time_labels = problem.data.time_labels,
          .groups = problem.data.groups,
          .requested = problem.targets,
          .rows = rows,
          .add_neighbours = options.add_neighbours,
          .stability = options.stability,
          .group_intercepts = options.regressions.model.group_intercepts,
          .threshold = options.threshold,
          .posterior_key = posterior_key,
          .settings = fit_settings_json(options, problem, rows),
          .notes = problem.notes};
}

std::string data_set_name(const std::string& data) {
  const std::filesystem::path path = std::filesystem::absolute(data).lexically_normal();
  return (path.has_filename() ? path : path.parent_path()).filename().string();
}

/// The stages of one fit, on a store that has its plan.
class FitRun {
 public:
  FitRun(const FitProblem& problem, const TargetSampler& sampler, const Store& store)
      : problem_(problem), sampler_(sampler), store_(store), stored_(store), plan_(stored_.plan()) {}

  /// Targets are dealt to the shards in turn.
  [[nodiscard]] std::vector<int> own_targets() const {
    std::vector<int> targets;
    for (std::size_t i = 0; i < plan_.requested.size(); ++i) {
      if (store_.job().shard.owns(i)) targets.push_back(plan_.requested[i]);
    }
    return targets;
  }

  /// Returns the number of failures.
  std::int64_t fit(const std::vector<int>& targets, const std::string& unit, bool last) {
    std::vector<std::vector<Key>> keys;
    std::vector<int> pending;
    for (const int gene : targets) {
      std::vector<Key>& own = keys.emplace_back(1, stored_.key_of(gene));
      if (plan_.stability && plan_.is_requested(gene)) own.push_back(plan_.half_key(gene));
      if (!std::ranges::all_of(own, [&](const Key& key) { return store_.has_result(key); })) {
        pending.push_back(gene);
      }
    }
    const std::vector<Screened> screened = screen_targets(problem_, pending);
    const Tasks tasks{.count = std::ssize(targets),
                      .unit = unit,
                      .keys = [&](std::int64_t i) { return keys[i]; },
                      .compute =
                          [&](Task& task) {
                            const int gene = targets[task.index()];
                            compute(task, gene,
                                    screened[std::ranges::lower_bound(pending, gene) - pending.begin()]);
                          },
                      .place = [&](std::int64_t) { return store_.job().shard.index - 1; }};
    return run_tasks(store_, tasks, {.threads = problem_.threads, .last = last}).failed;
  }

  /// A shard fits the neighbours of its own targets, which only it knows. Merging counts each once.
  std::int64_t fit_neighbours() { return fit(stored_.neighbours(), "neighbours", true); }

  /// Draws are not in the store. Sampling again gives the same ones, and costs less than writing them.
  void save_draws(const SavedDraws& saved) const {
    std::vector<int> targets = own_targets();
    std::erase_if(targets, [&](int gene) { return saved.has(gene) || !stored_.target(gene); });
    saved.make_folder();
    parallel_for(std::ssize(targets), {problem_.threads, "files of draws"}, [&](std::int64_t i) {
      const std::vector<int> predictors = stored_.target(targets[i])->medians.predictors;
      saved.save(targets[i], predictors, sampler_.sample(targets[i], predictors));
    });
  }

 private:
  void compute(Task& task, int gene, const Screened& screened) const {
    for (const std::size_t position : task.missing()) {
      if (position == 0) {
        const Posterior& posterior = sampler_.sample(gene, screened.predictors);
        task.put(position, pack_target_fit(summarize_target(gene, screened, posterior, plan_.rows_of(gene))));
      } else {
        const Posterior& posterior = sampler_.sample_half(gene, screened.predictors);
        task.put(position, BlobWriter().put(posterior_medians(posterior)).take());
      }
    }
  }

  const FitProblem& problem_;
  const TargetSampler& sampler_;
  Store store_;
  StoredFit stored_;
  const FitPlan& plan_;
};

}  // namespace

FitSummary run_fit(const FitOptions& options) {
  check_fit_options(options);
  const Shard shard = parse_shard(options.shard);
  FitProblem problem = load_problem(options.regressions);
  const TargetSampler sampler(options, problem);
  const FitPlan plan = make_fit_plan(options, problem, sampler.posterior_key());
  const Job job{"fit",
                data_set_name(options.regressions.input.data),
                plan.fingerprint(),
                shard,
                {{fit_plan_document, pack_fit_plan(plan)}}};
  const Store store = Store::begin(options.out, job, options.overwrite);
  const SavedDraws saved(options.out, plan);
  fmt::print(stderr, "Targets: {}. Predictors for each: {}. Sweeps: {} + {}. Chains: {}.\n",
             plan.requested.size(), problem.screening.keep, options.sampler.burn_in, options.sampler.draws,
             options.sampler.chains);

  FitRun run(problem, sampler, store);
  std::int64_t failed =
      run.fit(run.own_targets(), plan.stability ? "fits and refits" : "targets", !plan.add_neighbours);
  if (plan.add_neighbours) failed += run.fit_neighbours();
  if (options.save_draws) run.save_draws(saved);
  write_fit_outputs(options.out);
  return {static_cast<int>(failed)};
}

}  // namespace tvnet
