#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/network/controls.hpp"
#include "experiments/jobs/fit/records/target_summary.hpp"
#include "model/base/key.hpp"
#include "model/base/revision.hpp"
#include "model/data/replicates.hpp"
#include "model/data/time_groups.hpp"
#include "model/methods/estimate.hpp"
#include "model/methods/pipeline.hpp"

namespace tvnet {

/// What a fit computes. A store keeps it beside the records, so that they can be read without the data.
struct FitPlan {
  /// Every gene of the data, fitted or not. Elsewhere a gene is its position here.
  std::vector<std::string> genes;
  std::vector<std::string> time_labels;
  TimeGroups groups;
  /// For an inference: the cells' names, in the order of the groups. Empty if they have none.
  std::vector<std::string> cells;
  Replicates replicates;
  /// On a tree, the name of the branch that leads to each group. Otherwise empty.
  std::vector<std::string> branches;
  /// The targets, ascending.
  std::vector<int> requested;
  /// As Estimate::regulators. A plan of format 1 has none, even where its settings name a file of them.
  std::vector<int> regulators;
  /// For the requested targets. Added neighbours always have Rows::strongest.
  Rows rows = Rows::all;
  bool add_neighbours = false;
  bool stability = false;
  bool group_intercepts = false;
  /// The absolute median above which a coefficient is an edge, for neighbours and stability.
  double threshold = 0;
  /// What is done to the estimates when they are read.
  Symmetrize symmetrize = Symmetrize::none;
  /// The method's results come with summaries of draws, and with diagnostics.
  bool has_draws = true;
  bool has_probabilities = false;
  /// Set for an inference, whose outputs include the network at this rate.
  std::optional<double> fdr;
  /// The controls, which fit the requested targets again.
  bool shuffled = false;
  bool halves = false;
  bool given_factors = false;
  /// A hash of all that decides a target's posterior draws, and of nothing that only chooses the targets or
  /// what is kept of them.
  Key posterior_key;
  /// Those of the program that made the plan, so that a later one still finds its records.
  Revisions revisions;
  /// A JSON object: the resolved settings, for the manifest and the report.
  std::string settings;
  std::vector<std::string> notes;

  /// The notes that come from the checks of meaning. Every output warns of them again.
  [[nodiscard]] std::vector<std::string> doubts() const;
  [[nodiscard]] bool is_requested(int gene) const;
  [[nodiscard]] Rows rows_of(int gene) const { return is_requested(gene) ? rows : Rows::strongest; }
  [[nodiscard]] std::vector<Control> controls() const;

  [[nodiscard]] Key fit_key(int gene, Rows kept) const;
  /// For the medians of the refit on half of the cells.
  [[nodiscard]] Key half_key(int gene) const;
  /// For what the method learnt before it fitted any target.
  [[nodiscard]] Key chosen_key() const { return posterior_key.with("chosen"); }
  [[nodiscard]] Key chosen_key(Control control) const;
  [[nodiscard]] Key control_key(Control control, int gene) const;
  [[nodiscard]] Key modules_key() const;
  [[nodiscard]] Key module_controls_key() const;
  [[nodiscard]] Key expression_key() const { return modules_key().with("expression"); }
  [[nodiscard]] Key shown_cells_key() const;
  [[nodiscard]] Key gene_facts_key() const { return posterior_key.with("facts of the genes"); }
  /// For those that were taken out, or else for those that the control finds.
  [[nodiscard]] Key factors_key() const;

  /// A hash of all that decides the tables.
  [[nodiscard]] Key fingerprint() const;
};

/// The plan to fit the pipeline's targets, and no more. `data` is a hash of the data.
FitPlan plan_fit(const Pipeline& pipeline, const Key& data);

/// Makes it an inference, with controls unless `controls` says otherwise. Throws InputError for a bad rate,
/// and for a method without probabilities.
void plan_inference(FitPlan& plan, const Pipeline& pipeline, double fdr, std::optional<bool> controls);

/// The plan's name among a job's documents.
inline const std::string fit_plan_document = "plan";

std::string pack_fit_plan(const FitPlan& plan);

/// Throws InputError for a plan in a newer format.
FitPlan unpack_fit_plan(std::string_view bytes);

}  // namespace tvnet
