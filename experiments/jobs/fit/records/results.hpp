#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/network/cell_sample.hpp"
#include "analysis/network/controls.hpp"
#include "analysis/network/inference.hpp"
#include "analysis/tables/table.hpp"
#include "experiments/engine/records/records.hpp"
#include "experiments/jobs/fit/records/plan.hpp"
#include "experiments/jobs/fit/records/target_summary.hpp"
#include "model/base/key.hpp"
#include "model/methods/estimate.hpp"

namespace tvnet {

/// A fit's records, seen through its plan: whatever else earlier commands left there, this shows only what a
/// fresh run of the last command would have computed.
class FitResults {
 public:
  /// The records must outlive it.
  FitResults(FitPlan plan, const Records& records);

  [[nodiscard]] const FitPlan& plan() const { return plan_; }
  [[nodiscard]] const Records& records() const { return records_; }
  /// The plan's, for tables.
  [[nodiscard]] const Labels& genes() const { return genes_; }
  [[nodiscard]] const Labels& times() const { return times_; }

  /// The key of the target's result. A result with all rows also serves where fewer are wanted.
  [[nodiscard]] Key key_of(int gene) const;
  /// Empty if the target has no result.
  [[nodiscard]] std::optional<TargetFit> target(int gene) const;
  /// Laid out as the target's medians. Empty if the plan has no such refit, or it has no result.
  [[nodiscard]] std::vector<float> half_medians(int gene) const;
  /// Why the target, its refit or a control has no result; empty unless it failed.
  [[nodiscard]] std::optional<std::string> failure(int gene) const;

  /// The genes that `add_neighbours` adds: those that are not requested, but are above the threshold in the
  /// fit of a requested target. Ascending.
  [[nodiscard]] std::vector<int> neighbours() const;
  /// The requested targets and those neighbours, ascending.
  [[nodiscard]] std::vector<int> planned() const;
  /// Those of them that have a result.
  [[nodiscard]] std::vector<int> fitted() const;

  /// What the method learnt from the data, once it has.
  [[nodiscard]] Chosen chosen() const;
  /// Without rows.
  [[nodiscard]] Estimate blank_estimate() const;
  /// A row for each fitted target, ascending, with every predictor, whichever rows coefficients.csv leaves
  /// out.
  [[nodiscard]] Estimate estimate() const;
  /// Empty unless the plan has controls, and they have a result for every requested target.
  [[nodiscard]] std::optional<ControlEstimates> controls() const;
  /// These two are empty unless they have been looked for.
  [[nodiscard]] std::optional<FactorFacts> factors() const;
  [[nodiscard]] std::optional<Modules> modules() const;
  /// The control for factors then has nothing to fit.
  [[nodiscard]] bool found_no_factor() const;
  /// The estimate, with the controls, the modules and the facts that there are.
  [[nodiscard]] InferenceEstimates inference() const;
  [[nodiscard]] std::optional<ShownCells> shown_cells() const;

  /// A hash of the results that there are.
  [[nodiscard]] Key results_key() const;
  /// An inference's outputs include its network. A shard's edges would rest on one of their two regressions.
  [[nodiscard]] bool has_network() const { return plan_.fdr && records_.shard().whole(); }

 private:
  FitPlan plan_;
  const Records& records_;
  Labels genes_;
  Labels times_;
};

}  // namespace tvnet
