#include "experiments/fit/fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <tuple>

#include "analysis/network/inference.hpp"
#include "experiments/engine/runner/runner.hpp"
#include "experiments/engine/store/blob.hpp"
#include "experiments/fit/control_runs.hpp"
#include "experiments/fit/dry_run.hpp"
#include "experiments/fit/manifest.hpp"
#include "experiments/fit/saved_draws.hpp"
#include "experiments/fit/stored_fit.hpp"
#include "experiments/fit/stored_modules.hpp"

namespace tvnet {
namespace {

void check_fit_options(const FitOptions& options) {
  if (options.out.empty() && !options.dry_run) throw InputError("--out is required");
  if (options.rows != "auto" && options.rows != "all" && options.rows != "strongest") {
    throw InputError(fmt::format("--rows is \"{}\", but must be auto, all or strongest", options.rows));
  }
  if (!std::isfinite(options.threshold) || options.threshold < 0) {
    throw InputError(fmt::format("--threshold is {}, but must be a number from 0 up", options.threshold));
  }
  if (options.infer) check_fdr(options.infer->fdr, "--fdr");
}

FitPlan make_fit_plan(const FitOptions& options, const FitProblem& problem) {
  const MethodSpec& spec = problem.spec();
  if (options.save_draws && !spec.traits().draws)
    throw InputError("--save-draws needs a method that keeps its draws");
  if (options.stability && spec.traits().probabilities)
    throw InputError(
        "--stability compares medians; for this prior, tvnet infer compares two halves of the cells");
  const bool controls = options.infer && options.infer->controls.value_or(std::ssize(problem.data.genes) <=
                                                                          max_genes_with_controls);
  if (options.save_draws && problem.targets().size() > max_detailed_targets) {
    throw InputError(fmt::format("--save-draws is for {} targets at most, but there are {}. Use --targets",
                                 max_detailed_targets, problem.targets().size()));
  }
  const Rows rows = rows_to_keep(options.rows, problem.targets().size());
  return {.genes = problem.data.genes,
          .time_labels = problem.data.time_labels,
          .groups = problem.data.groups,
          .requested = problem.targets(),
          .rows = rows,
          .add_neighbours = options.add_neighbours,
          .stability = options.stability,
          .group_intercepts = spec.settings.has("group_intercepts") && spec.settings.flag("group_intercepts"),
          .threshold = options.threshold,
          .posterior_key = problem.key(),
          .settings = fit_settings_json(options, problem, rows),
          .notes = problem.notes,
          .regulators = problem.pipeline->input().data.screening().regulators.value_or(std::vector<int>()),
          .has_draws = spec.traits().draws,
          .has_probabilities = spec.traits().probabilities,
          .fdr = options.infer ? std::optional(options.infer->fdr) : std::nullopt,
          .shuffled = controls || options.shuffle,
          .halves = controls && can_be_halved(problem.data.groups),
          .branches = problem.data.branches};
}

std::string data_set_name(const std::string& data) {
  const std::filesystem::path path = std::filesystem::absolute(data).lexically_normal();
  return (path.has_filename() ? path : path.parent_path()).filename().string();
}

/// The stages of one fit, on a store that has its plan.
class FitRun {
 public:
  FitRun(FitProblem& problem, const Store& store)
      : context_(problem.context),
        pipeline_(*problem.pipeline),
        store_(store),
        stored_(store),
        plan_(stored_.plan()) {}

  void learn(std::int64_t seed) {
    learn_once(pipeline_, store_, plan_.chosen_key(), context_);
    if (plan_.stability)
      half_.emplace(pipeline_.on_random_half(Key().with("seed", seed).with("half of the cells")));
  }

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
    const std::vector<Screened> screened = pipeline_.screen(pending, context_);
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
    return run_tasks(store_, tasks, {.threads = context_.threads(), .last = last}).failed;
  }

  /// A shard fits the neighbours of its own targets, which only it knows. Merging counts each once.
  std::int64_t fit_neighbours() { return fit(stored_.neighbours(), "neighbours", !plan_.shuffled); }

  /// Draws are not in the store. Sampling again gives the same ones, and costs less than writing them.
  void save_draws(const SavedDraws& saved) {
    std::vector<int> targets = own_targets();
    std::erase_if(targets, [&](int gene) { return saved.has(gene) || !stored_.target(gene); });
    saved.make_folder();
    context_.for_each(std::ssize(targets), "files of draws", [&](std::int64_t i) {
      const std::vector<int> predictors = stored_.target(targets[i])->estimate.predictors;
      const std::shared_ptr<Workspace> workspace = workspaces_.borrow();
      std::ignore = pipeline_.fit(targets[i], predictors, *workspace, context_);
      saved.save(targets[i], predictors, workspace->posterior);
    });
  }

 private:
  void compute(Task& task, int gene, const Screened& screened) {
    const std::shared_ptr<Workspace> workspace = workspaces_.borrow();
    for (const std::size_t position : task.missing()) {
      TargetEstimate estimate =
          (position == 0 ? pipeline_ : *half_).fit(gene, screened.predictors, *workspace, context_);
      if (position == 0) {
        const Posterior* posterior = plan_.has_draws ? &workspace->posterior : nullptr;
        task.put(position, pack_target_fit(summarize_target(std::move(estimate), screened, posterior,
                                                            plan_.rows_of(gene))));
      } else {
        task.put(position, BlobWriter().put(estimate.weight).take());
      }
    }
  }

  Context& context_;
  Pipeline& pipeline_;
  std::optional<Pipeline> half_;
  Workspaces workspaces_;
  Store store_;
  StoredFit stored_;
  const FitPlan& plan_;
};

std::string work_sentence(const FitProblem& problem) {
  std::string sentence = fmt::format("Targets: {}. Predictors for each: {}.", problem.targets().size(),
                                     problem.pipeline->input().data.screening().keep);
  if (!problem.spec().kind->samples) return sentence;
  const SamplerOptions sampler = sampler_options(problem.spec().settings);
  return sentence +
         fmt::format(" Sweeps: {} + {}. Chains: {}.", sampler.burn_in, sampler.draws, sampler.chains);
}

}  // namespace

FitSummary run_fit(const FitOptions& options) {
  check_fit_options(options);
  const Shard shard = parse_shard(options.shard);
  FitProblem problem(options.regressions, options.infer ? infer_defaults() : fit_defaults());
  const FitPlan plan = make_fit_plan(options, problem);
  if (options.dry_run) {
    fmt::print("{}\n{}", work_sentence(problem), fit_dry_run_text(problem, plan, shard));
    return {};
  }
  const Job job{"fit",
                data_set_name(options.regressions.input.data),
                plan.fingerprint(),
                shard,
                {{fit_plan_document, pack_fit_plan(plan)}}};
  const Store store = Store::begin(options.out, job, options.overwrite);
  const SavedDraws saved(options.out, plan);
  fmt::print(stderr, "{}\n", work_sentence(problem));

  FitRun run(problem, store);
  run.learn(options.regressions.seed_or_default());
  store_modules_and_cells(problem, StoredFit(store));
  std::int64_t failed = run.fit(run.own_targets(), plan.stability ? "fits and refits" : "targets",
                                !plan.add_neighbours && !plan.shuffled);
  if (plan.add_neighbours) failed += run.fit_neighbours();
  if (plan.shuffled) failed += run_controls(problem, StoredFit(store), run.own_targets());
  if (options.save_draws) run.save_draws(saved);
  write_fit_outputs(options.out, true, problem.context.threads());
  return {static_cast<int>(failed)};
}

}  // namespace tvnet
