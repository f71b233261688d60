#include "experiments/jobs/fit/records/compute.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "analysis/network/cell_sample.hpp"
#include "analysis/network/controls.hpp"
#include "analysis/network/data_facts.hpp"
#include "analysis/network/modules.hpp"
#include "experiments/engine/records/blob.hpp"
#include "experiments/jobs/fit/records/results.hpp"
#include "experiments/jobs/fit/records/target_fit.hpp"
#include "experiments/jobs/fit/records/target_summary.hpp"
#include "model/base/key.hpp"
#include "model/data/prepared_data.hpp"
#include "model/data/screening.hpp"
#include "model/methods/method.hpp"
#include "model/methods/method_spec.hpp"

namespace tvnet {
namespace {

class FitSteps {
 public:
  FitSteps(const FitPlan& plan, const PipelineInput& input, Records& records, const TaskRunner& run,
           Context& context)
      : plan_(plan),
        input_(input),
        records_(records),
        results_(plan, records),
        run_(run),
        context_(context) {}

  /// Every shard learns the same.
  void learn(Pipeline& pipeline, const Key& key) {
    if (pipeline.learning_targets().empty()) return pipeline.adopt({});
    put_unless_there(key, [&] { return pack_chosen(pipeline.learn(context_)); });
    pipeline.adopt(unpack_chosen(records_.result(key).value()));
  }

  /// What an inference keeps of the data as a whole: how its genes are measured, its factors, some cells to
  /// show, its modules with their controls, and how strongly all are expressed.
  void describe_data(const PreparedData& data) {
    if (data.measurement() != nullptr) {
      put_unless_there(plan_.gene_facts_key(), [&] {
        const GeneFacts facts = gene_facts(data);
        return BlobWriter().put(facts.seen).put(facts.reliability).put(facts.genes_for_depth).take();
      });
    }
    if (data.factors() != nullptr) keep_factors(data);
    const Key& seed = input_.data.noise;
    put_unless_there(plan_.shown_cells_key(), [&] {
      const ShownCells cells = cells_to_show(data.view(), seed, context_);
      return BlobWriter().put(cells.sizes).put(cells.values).take();
    });
    std::optional<ModuleFinder> made;
    const auto finder = [&]() -> const ModuleFinder& {
      return made ? *made : made.emplace(data, seed, context_);
    };
    put_unless_there(plan_.modules_key(), [&] {
      const Modules modules = finder().modules();
      return BlobWriter().put(modules.of_gene).put(modules.correlations).take();
    });
    put_unless_there(plan_.expression_key(), [&] {
      return pack_expression(measure_expression(input_.data, data, results_.modules().value(), context_));
    });
    if (plan_.shuffled)
      put_unless_there(plan_.module_controls_key(),
                       [&] { return BlobWriter().put(finder().controls()).take(); });
  }

  /// With `refit`, each target is also fitted on half of the cells, with the same predictors.
  void fit(const Pipeline& pipeline, const std::vector<int>& targets, const std::string& unit, bool refit) {
    std::optional<Pipeline> half;
    if (refit) half.emplace(pipeline.on_random_half(input_.data.noise.with("half of the cells")));
    const auto keys = [&](int gene) {
      return refit ? std::vector{results_.key_of(gene), plan_.half_key(gene)}
                   : std::vector{results_.key_of(gene)};
    };
    for_missing(
        pipeline, targets, unit, keys,
        [&](int gene, std::size_t position, const Screened& screened, Workspace& workspace) {
          if (position > 0)
            return BlobWriter().put(half->fit(gene, screened.predictors, workspace, context_).weight).take();
          return pack_target_fit(summarize_target(
              pipeline.fit(gene, screened.predictors, workspace, context_), screened,
              plan_.has_draws ? &workspace.posterior : nullptr, plan_.rows_of(gene), context_));
        });
  }

  /// One control, or both halves, each of which is held against the other.
  void run_controls(const MethodSpec& spec, const std::vector<int>& targets,
                    const std::vector<Control>& controls) {
    const auto is_done = [&](Control control) {
      return std::ranges::all_of(
          targets, [&](int gene) { return records_.has_result(plan_.control_key(control, gene)); });
    };
    if (std::ranges::all_of(controls, is_done)) return;
    const bool of_factors = controls.front() == Control::given_factors;
    if (of_factors && results_.found_no_factor()) return;
    PipelineInput input = input_;
    input.want_intervals = false;
    std::array<std::optional<ControlPipeline>, 2> data;
    for (std::size_t i = 0; i < controls.size(); ++i) data.at(i).emplace(spec, input, controls[i], context_);
    if (of_factors) keep_factors(data[0]->pipeline().input().data);
    if (of_factors && results_.found_no_factor()) return;
    for (std::size_t i = 0; i < controls.size(); ++i) {
      Pipeline& pipeline = data[i]->pipeline();
      learn(pipeline, plan_.chosen_key(controls[i]));
      const auto keys = [&](int gene) { return std::vector{plan_.control_key(controls[i], gene)}; };
      for_missing(pipeline, targets, fmt::format("targets ({})", control_name(controls[i])), keys,
                  [&](int gene, std::size_t, const Screened& screened, Workspace& workspace) {
                    ControlFit fit{pipeline.fit(gene, screened.predictors, workspace, context_)};
                    fit.estimate.by_replicate.clear();
                    if (const auto& other = data[1 - i])
                      fit.elsewhere = other->correlation_scores(fit.estimate);
                    return pack_control_fit(fit);
                  });
    }
  }

  [[nodiscard]] const FitResults& results() const { return results_; }

 private:
  void put_unless_there(const Key& key, const std::function<std::string()>& compute) {
    if (!records_.has_result(key)) records_.put(std::array{Record{key, compute()}});
  }

  void keep_factors(const PreparedData& data) {
    put_unless_there(plan_.factors_key(), [&] {
      const FactorFacts facts = factor_facts(data);
      return BlobWriter().put(facts.loadings).put(facts.scores).put(facts.degrees).take();
    });
  }

  /// Screens the targets that lack a record, and has `compute` make each of those. The targets ascend.
  void for_missing(const Pipeline& pipeline, const std::vector<int>& targets, const std::string& unit,
                   const std::function<std::vector<Key>(int)>& keys,
                   const std::function<std::string(int, std::size_t, const Screened&, Workspace&)>& compute) {
    std::vector<std::vector<Key>> all_keys;
    std::vector<int> pending;
    for (const int gene : targets) {
      if (!std::ranges::all_of(all_keys.emplace_back(keys(gene)),
                               [&](const Key& key) { return records_.has_result(key); }))
        pending.push_back(gene);
    }
    const std::vector<Screened> screened = pipeline.screen(pending, context_);
    const auto compute_task = [&](Task& task) {
      const std::shared_ptr<Workspace> workspace = workspaces_.borrow();
      const int gene = targets[task.index()];
      const Screened& own = screened[std::ranges::lower_bound(pending, gene) - pending.begin()];
      for (const std::size_t position : task.missing())
        task.put(position, compute(gene, position, own, *workspace));
    };
    run_({.count = std::ssize(targets),
          .unit = unit,
          .keys = [&](std::int64_t i) { return all_keys[i]; },
          .compute = compute_task,
          .place = [index = records_.shard().index](std::int64_t) { return index - 1; }});
  }

  const FitPlan& plan_;
  const PipelineInput& input_;
  Records& records_;
  FitResults results_;
  const TaskRunner& run_;
  Context& context_;
  Workspaces workspaces_;
};

}  // namespace

void compute_fit(const FitPlan& plan, Pipeline& pipeline, const PipelineInput& input, Records& records,
                 const TaskRunner& run, Context& context) {
  FitSteps steps(plan, input, records, run, context);
  const std::vector<int> targets = own_targets(plan, records.shard());
  steps.learn(pipeline, plan.chosen_key());
  if (plan.fdr && records.shard().index == 1) steps.describe_data(pipeline.input().data);
  steps.fit(pipeline, targets, plan.stability ? "fits and refits" : "targets", plan.stability);
  // A shard fits the neighbours of its own targets, which only it knows. Merging counts each once.
  if (plan.add_neighbours) steps.fit(pipeline, steps.results().neighbours(), "neighbours", false);
  if (plan.shuffled) steps.run_controls(pipeline.spec(), targets, {Control::shuffled});
  if (plan.halves) steps.run_controls(pipeline.spec(), targets, {Control::first_half, Control::second_half});
  if (plan.given_factors) steps.run_controls(pipeline.spec(), targets, {Control::given_factors});
}

std::vector<int> own_targets(const FitPlan& plan, const Shard& shard) {
  std::vector<int> targets;
  for (std::size_t i = 0; i < plan.requested.size(); ++i) {
    if (shard.owns(i)) targets.push_back(plan.requested[i]);
  }
  return targets;
}

}  // namespace tvnet
