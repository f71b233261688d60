#include "experiments/fit/control_runs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <memory>
#include <utility>
#include <vector>

#include "experiments/engine/runner/runner.hpp"

namespace tvnet {
namespace {

class ControlRuns {
 public:
  ControlRuns(FitProblem& problem, const StoredFit& stored, std::span<const int> targets)
      : problem_(problem), store_(stored.store()), plan_(stored.plan()), targets_(targets) {}

  std::int64_t shuffled() {
    if (!plan_.shuffled || pending(Control::shuffled).empty()) return 0;
    ControlPipeline own(problem_.spec(), problem_.input, Control::shuffled);
    return run(Control::shuffled, own.pipeline(), nullptr);
  }

  std::int64_t halves() {
    if (!plan_.halves || (pending(Control::first_half).empty() && pending(Control::second_half).empty()))
      return 0;
    ControlPipeline first(problem_.spec(), problem_.input, Control::first_half);
    ControlPipeline second(problem_.spec(), problem_.input, Control::second_half);
    const std::int64_t failed = run(Control::first_half, first.pipeline(), &second);
    return failed + run(Control::second_half, second.pipeline(), &first);
  }

 private:
  [[nodiscard]] std::vector<int> pending(Control control) const {
    std::vector<int> genes;
    std::ranges::copy_if(targets_, std::back_inserter(genes),
                         [&](int gene) { return !store_.has_result(plan_.control_key(control, gene)); });
    return genes;
  }

  std::int64_t run(Control control, Pipeline& pipeline, const ControlPipeline* other_half) {
    Context& context = problem_.context;
    learn_once(pipeline, store_, plan_.chosen_key(control), context);
    const std::vector<int> genes = pending(control);
    const std::vector<Screened> screened = pipeline.screen(genes, context);
    const auto compute = [&](Task& task) {
      const std::shared_ptr<Workspace> workspace = workspaces_.borrow();
      const int gene = targets_[task.index()];
      const Screened& own = screened[std::ranges::lower_bound(genes, gene) - genes.begin()];
      ControlFit fit{pipeline.fit(gene, own.predictors, *workspace, context)};
      if (other_half != nullptr) fit.elsewhere = other_half->correlation_scores(fit.estimate);
      task.put(0, pack_control_fit(fit));
    };
    const Tasks tasks{
        .count = std::ssize(targets_),
        .unit = fmt::format("targets ({})", control_name(control)),
        .keys = [&](std::int64_t i) { return std::vector{plan_.control_key(control, targets_[i])}; },
        .compute = compute,
        .place = [&](std::int64_t) { return store_.job().shard.index - 1; }};
    return run_tasks(store_, tasks, {.threads = context.threads(), .last = false}).failed;
  }

  FitProblem& problem_;
  Store store_;
  const FitPlan& plan_;
  std::span<const int> targets_;
  Workspaces workspaces_;
};

}  // namespace

void learn_once(Pipeline& pipeline, Store& store, const Key& key, Context& context) {
  if (pipeline.learning_targets().empty()) return pipeline.adopt({});
  if (!store.has_result(key)) store.put(std::array{Record{key, pack_chosen(pipeline.learn(context))}});
  pipeline.adopt(unpack_chosen(store.find(key)->value));
}

std::int64_t run_controls(FitProblem& problem, const StoredFit& stored, std::span<const int> targets) {
  ControlRuns runs(problem, stored, targets);
  std::int64_t failed = runs.shuffled();
  failed += runs.halves();
  Store(stored.store()).set_finished(true);
  return failed;
}

}  // namespace tvnet
