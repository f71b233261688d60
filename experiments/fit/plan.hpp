#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/network/controls.hpp"
#include "experiments/fit/target_fit.hpp"
#include "model/base/key.hpp"
#include "model/data/time_groups.hpp"

namespace tvnet {

/// What a fit's store keeps beside the results, so that it can be read without the data.
struct FitPlan {
  std::vector<std::string> genes;
  std::vector<std::string> time_labels;
  TimeGroups groups;
  /// Ascending.
  std::vector<int> requested;
  /// For the requested targets. Added neighbours always have Rows::strongest.
  Rows rows = Rows::all;
  bool add_neighbours = false;
  bool stability = false;
  bool group_intercepts = false;
  /// The absolute median above which a coefficient is an edge, for neighbours and stability.
  double threshold = 0;
  /// A hash of all that decides a target's posterior draws, and of nothing that only chooses the targets or
  /// what is kept of them.
  Key posterior_key;
  /// A JSON object: the resolved settings, for the manifest and the report.
  std::string settings;
  std::vector<std::string> notes;
  /// As Estimate::regulators. A plan of format 1 has none, even where its settings name a file of them.
  std::vector<int> regulators;
  /// The method's results come with summaries of draws, and with diagnostics.
  bool has_draws = true;
  bool has_probabilities = false;
  /// Set for an inference, whose outputs include the network at this rate.
  std::optional<double> fdr;
  /// The controls, which fit the requested targets again.
  bool shuffled = false;
  bool halves = false;
  /// On a tree, the name of the branch that leads to each group. Otherwise empty.
  std::vector<std::string> branches;

  [[nodiscard]] bool is_requested(int gene) const;
  [[nodiscard]] Rows rows_of(int gene) const { return is_requested(gene) ? rows : Rows::strongest; }
  [[nodiscard]] Key fit_key(int gene, Rows kept) const;
  /// For the medians of the refit on half of the cells.
  [[nodiscard]] Key half_key(int gene) const;
  /// For what the method learnt before it fitted any target.
  [[nodiscard]] Key chosen_key() const { return posterior_key.with("chosen"); }
  [[nodiscard]] Key chosen_key(Control control) const { return chosen_key().with(control_name(control)); }
  [[nodiscard]] Key control_key(Control control, int gene) const;
  [[nodiscard]] std::vector<Control> controls() const;
  /// A hash of all that decides the tables.
  [[nodiscard]] Key fingerprint() const;
};

/// The plan's name among a job's documents.
inline const std::string fit_plan_document = "plan";

std::string pack_fit_plan(const FitPlan& plan);
/// Throws InputError for a plan in a newer format.
FitPlan unpack_fit_plan(std::string_view bytes);

}  // namespace tvnet
