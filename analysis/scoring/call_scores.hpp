#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "analysis/network/calls.hpp"
#include "model/data/true_network.hpp"
#include "model/methods/estimate.hpp"

/// An estimate's probabilities and calls against the truth. The unit is a pair of which at least one node is
/// a target, and it is a true edge if either direction is.
namespace tvnet {

inline constexpr double default_max_fpr = 0.1;

/// The lowest rates that call a module's change: those that are true, those that are not, and each that was
/// planted. The last are above 1 where no rate does.
struct ModuleJudgements {
  std::vector<double> right{};
  std::vector<double> wrong{};
  std::vector<double> planted{};
};

struct ScoringOptions {
  /// The stated rate at which edges and changes are called.
  double fdr = default_fdr;
  /// As TimeGroups::parents.
  std::vector<int> parents{};
  /// Ascending. If there are any, a triple counts only if its predictor is among them, and a pair only if one
  /// of its nodes is. Every true pair must hold one, and the estimate must list no other pair.
  std::vector<int> regulators{};
  /// Where the partial AUC ends.
  double max_fpr = default_max_fpr;
  /// If not null, the method's own choice of edges takes the place of calls by probability: a pair is called
  /// at a time if either direction scores above 0 here. It has the estimate's targets and times.
  const Estimate* selection = nullptr;
  /// Null unless modules were planted and looked for.
  const ModuleJudgements* modules = nullptr;

  [[nodiscard]] bool may_predict(int node) const {
    return regulators.empty() || std::ranges::binary_search(regulators, node);
  }
};

/// Calls against the items that truly are what is called.
struct CallCounts {
  std::int64_t called = 0;
  std::int64_t right = 0;
  std::int64_t truths = 0;

  /// 0 if nothing is called, as in the definition of the false discovery rate.
  [[nodiscard]] double false_share() const;
  /// NaN if there is nothing to find.
  [[nodiscard]] double recall() const;
};

/// The (pair, time) whose probability lies in one tenth of [0, 1].
struct ReliabilityBin {
  double items = 0;
  /// The sum of their probabilities.
  double expected = 0;
  double edges = 0;
};

inline constexpr int reliability_bins = 10;
using Reliability = std::array<ReliabilityBin, reliability_bins>;

struct EdgeScores {
  /// Of (pair, time).
  CallCounts calls{};
  /// All (pair, time) that could be called.
  std::int64_t items = 0;
  /// The pairs that are called at some time.
  std::int64_t pairs = 0;
  /// Where groups of the same generation of a tree differ in an edge: those that have it, and those that do
  /// not. `truths` counts them, and `right` those at which it is called.
  CallCounts own_branch{};
  CallCounts sister_branch{};
  /// NaN and empty for a method without probabilities.
  double brier = std::numeric_limits<double>::quiet_NaN();
  Reliability reliability{};
};

/// The pairs that count and hold one target at least, and those that hold two.
struct PairCounts {
  std::int64_t with_a_target = 0;
  std::int64_t of_targets = 0;
};
PairCounts count_pairs(const Estimate& estimate, const ScoringOptions& options);

/// Empty if there are neither probabilities nor a selection.
std::optional<EdgeScores> score_edge_calls(const Estimate& estimate, const TrueNetwork& truth,
                                           const ScoringOptions& options);

/// Of pairs. One truly changes if it switches on, off or in sign in some step from a parent to its child.
/// Empty if the estimate has no probabilities of change.
std::optional<CallCounts> score_change_calls(const Estimate& estimate, const TrueNetwork& truth,
                                             const ScoringOptions& options);

}  // namespace tvnet
