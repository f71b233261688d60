#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "model/methods/method_spec.hpp"

namespace tvnet {

/// Lends workspaces to threads. Mapping one's memory anew would cost a tenth of a small fit, so a caller with
/// many fits keeps one pool for all. Its memory goes with it.
class Workspaces {
 public:
  /// The workspace returns to the pool when the pointer is dropped.
  [[nodiscard]] std::shared_ptr<Workspace> borrow();

 private:
  std::mutex mutex_;
  std::vector<std::unique_ptr<Workspace>> idle_;
};

struct PipelineInput {
  /// What it points to must outlive the pipeline.
  DataView data;
  /// Distinct.
  std::vector<int> targets;
  /// The only genes that may be predictors, ascending; none for all.
  std::vector<int> regulators{};
  /// As listed: the pipeline applies `lambda_direction`.
  PairLambdas lambdas{};
  Streams streams{};
  bool want_intervals = false;
  /// See Workspace::halves.
  bool want_halves = false;
  /// See MethodInput::want_draws.
  bool want_draws = false;
  /// False for a caller that never calls `run`, but stores each target as it comes.
  bool held_whole = true;
  /// For preparing the data, as in PreparedData. It is not kept.
  Context* context = nullptr;
  /// See MethodTraits::coefficients_if_asked.
  bool want_coefficients = false;
};

/// The one way from data to an estimate, for studies, fits and the library:
///
///     prepare the data -> learn what all targets share -> screen -> fit each target -> symmetrize
///
/// `run` does all of it. A caller that stores targets one by one takes the steps itself.
class Pipeline {
 public:
  /// Throws InputError.
  Pipeline(const MethodSpec& spec, PipelineInput input);

  [[nodiscard]] const MethodSpec& spec() const { return spec_; }
  [[nodiscard]] const MethodInput& input() const { return *input_; }

  /// The targets that `learn` looks at. With none, it gives nothing.
  [[nodiscard]] std::vector<int> learning_targets() const { return method_->learning_targets(); }
  [[nodiscard]] Chosen learn(Context& context) const;
  /// Call it once, before `fit`.
  void adopt(Chosen chosen);
  [[nodiscard]] std::vector<Screened> screen(std::span<const int> targets, Context& context) const {
    return input_->data.screen(targets, context);
  }
  /// Safe to call from several threads.
  [[nodiscard]] TargetEstimate fit(int target, std::span<const int> predictors, Workspace& workspace,
                                   const Context& context) const {
    return method_->fit(target, predictors, workspace, context);
  }

  /// Is shown the workspace after the fit of the target at this position, on that fit's thread.
  using Observer = std::function<void(std::size_t position, const Workspace& workspace)>;
  [[nodiscard]] Estimate run(Context& context, Workspaces& workspaces, const Observer& observer = {});

  /// The same method with what it has adopted, on a random half of each time group.
  [[nodiscard]] Pipeline on_random_half(const Key& key) const;

 private:
  Pipeline(MethodSpec spec, MethodInput input);

  MethodSpec spec_;
  /// On the heap, since the method refers to it.
  std::unique_ptr<MethodInput> input_;
  std::unique_ptr<Method> method_;
  Chosen chosen_;
};

}  // namespace tvnet
