#include "model/methods/pipeline.hpp"

#include <cstdint>
#include <utility>

namespace tvnet {
namespace {

MethodInput prepared_input(const MethodSpec& spec, PipelineInput input) {
  spec.check_size(input.data.values.genes(), static_cast<int>(input.targets.size()),
                  static_cast<int>(input.regulators.size()), input.data.groups, input.held_whole);
  if (spec.kind->samples && spec.settings.text("lambda_direction") == "two-way") input.lambdas.make_two_way();
  return {PreparedData(std::move(input.data), spec.settings, spec.traits().screening,
                       std::move(input.regulators), input.context, spec.traits().true_levels),
          spec.settings,
          std::move(input.targets),
          std::move(input.lambdas),
          input.streams,
          input.want_intervals,
          input.want_halves,
          input.want_draws,
          input.want_coefficients && spec.traits().coefficients_if_asked};
}

}  // namespace

std::shared_ptr<Workspace> Workspaces::borrow() {
  std::unique_ptr<Workspace> workspace;
  if (const std::scoped_lock lock(mutex_); !idle_.empty()) {
    workspace = std::move(idle_.back());
    idle_.pop_back();
  }
  if (!workspace) workspace = std::make_unique<Workspace>();
  return {workspace.release(), [this](Workspace* returned) {
            const std::scoped_lock lock(mutex_);
            idle_.emplace_back(returned);
          }};
}

Pipeline::Pipeline(const MethodSpec& spec, PipelineInput input)
    : Pipeline(spec, prepared_input(spec, std::move(input))) {}

Pipeline::Pipeline(MethodSpec spec, MethodInput input)
    : spec_(std::move(spec)),
      input_(std::make_unique<MethodInput>(std::move(input))),
      method_(spec_.kind->make(*input_)) {}

Chosen Pipeline::learn(Context& context) const {
  return learning_targets().empty() ? Chosen() : method_->learn(context);
}

void Pipeline::adopt(Chosen chosen) {
  chosen_ = std::move(chosen);
  method_->adopt(chosen_);
}

Estimate Pipeline::run(Context& context, Workspaces& workspaces, const Observer& observer) {
  const PreparedData& data = input_->data;
  const std::vector<int>& targets = input_->targets;
  adopt(learn(context));
  const std::vector<Screened> screened = screen(targets, context);

  Estimate estimate{.nodes = data.genes(),
                    .time_points = data.view().groups.count(),
                    .rows = std::vector<TargetEstimate>(targets.size()),
                    .weights_are_coefficients = (spec_.traits().coefficients || input_->want_coefficients) &&
                                                spec_.settings.flag("standardize"),
                    .regulators = data.screening().regulators.value_or(std::vector<int>()),
                    .chosen = without_arrays(chosen_)};
  context.for_each(std::ssize(targets), "targets", [&](std::int64_t i) {
    const std::shared_ptr<Workspace> workspace = workspaces.borrow();
    estimate.rows[i] = fit(targets[i], screened[i].predictors, *workspace, context);
    if (observer) observer(i, *workspace);
  });
  return symmetrized(std::move(estimate), symmetrize_rule(spec_.settings.text("symmetrize")));
}

Pipeline Pipeline::on_random_half(const Key& key) const {
  MethodInput input = *input_;
  input.data = input.data.random_half(key);
  input.streams.key = input.streams.key.with("half");
  Pipeline half(spec_, std::move(input));
  half.adopt(chosen_);
  return half;
}

}  // namespace tvnet
