#pragma once

#include <optional>
#include <string>
#include <vector>

#include "experiments/engine/store/store.hpp"
#include "experiments/fit/finished_fit.hpp"
#include "experiments/fit/plan.hpp"
#include "experiments/fit/target_fit.hpp"

namespace tvnet {

/// A fit's store, seen through its plan: whatever else earlier commands left there, this shows only what a
/// fresh run of the last command would have computed.
class StoredFit {
 public:
  /// Throws InputError if the store holds no fit.
  explicit StoredFit(Store store);

  [[nodiscard]] const Store& store() const { return store_; }
  [[nodiscard]] const FitPlan& plan() const { return plan_; }

  /// The key of the target's result. A stored result with all rows also serves where fewer are wanted.
  [[nodiscard]] Key key_of(int gene) const;
  /// Empty if the target has no result.
  [[nodiscard]] std::optional<TargetFit> target(int gene) const;
  /// Laid out as the target's medians. Empty if the plan has no such refit, or it has no result.
  [[nodiscard]] std::vector<float> half_medians(int gene) const;
  /// Why the target, its refit or a control has no result; empty unless it failed.
  [[nodiscard]] std::optional<std::string> failure(int gene) const;

  /// What the method learnt from the data, once it has.
  [[nodiscard]] std::optional<Chosen> chosen() const;
  /// Without rows.
  [[nodiscard]] Estimate blank_estimate() const;

  /// The genes that `--add-neighbours` adds: those that are not requested, but are above the threshold in the
  /// fit of a requested target. Ascending.
  [[nodiscard]] std::vector<int> neighbours() const;
  /// The requested targets and those neighbours, ascending.
  [[nodiscard]] std::vector<int> planned() const;

  [[nodiscard]] FitOutline outline() const;
  /// A row for each fitted target, ascending, with every predictor, whichever rows coefficients.csv leaves
  /// out.
  [[nodiscard]] Estimate estimate() const;
  /// Empty unless the plan has controls, and they have a result for every requested target.
  [[nodiscard]] std::optional<ControlEstimates> controls() const;
  /// A hash of the results that there are.
  [[nodiscard]] Key results_key() const;
  /// A shard's edges would rest on one of their two regressions, so it writes none.
  [[nodiscard]] bool writes_network() const { return plan_.fdr && store_.job().shard.whole(); }

 private:
  [[nodiscard]] std::vector<int> fitted() const;

  Store store_;
  FitPlan plan_;
};

}  // namespace tvnet
