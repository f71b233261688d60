#include "analysis/scoring/call_scores.hpp"

#include <algorithm>
#include <limits>
#include <set>
#include <span>
#include <utility>

#include "analysis/network/listed_pairs.hpp"

namespace tvnet {
namespace {

/// A pair's true weights, from either direction.
class TruePair {
 public:
  TruePair(const TrueNetwork& truth, int first, int second)
      : forward_(truth.path(first, second)), backward_(truth.path(second, first)) {}

  /// -1, 0 or 1.
  [[nodiscard]] int sign(int t) const {
    const double weight = forward_[t] != 0 ? forward_[t] : backward_[t];
    return static_cast<int>(weight > 0) - static_cast<int>(weight < 0);
  }

  [[nodiscard]] bool changes(std::span<const int> parents) const {
    for (int t = 0; t < std::ssize(forward_); ++t) {
      const int parent = parents.empty() ? t - 1 : parents[t];
      if (parent >= 0 && sign(t) != sign(parent)) return true;
    }
    return false;
  }

  /// Whether another group of the generation of t differs from t in having the edge.
  [[nodiscard]] bool differs_between_branches(int t, std::span<const int> generations) const {
    for (int other = 0; other < std::ssize(generations); ++other) {
      if (generations[other] == generations[t] && (sign(other) != 0) != (sign(t) != 0)) return true;
    }
    return false;
  }

 private:
  std::span<const double> forward_;
  std::span<const double> backward_;
};

/// Visits once each joined pair that has a target.
template <typename Visit>
void for_each_true_pair(const Estimate& estimate, const TrueNetwork& truth, const Visit& visit) {
  const std::vector<const TargetEstimate*> by_node = estimate.rows_by_node();
  for (int node = 0; node < truth.nodes; ++node) {
    for (const TrueNetwork::Neighbour other : truth.neighbours(node)) {
      if (by_node[node] == nullptr && by_node[other.node] == nullptr) continue;
      const bool was_visited =
          other.node < node &&
          std::ranges::binary_search(truth.neighbours(other.node), node, {}, &TrueNetwork::Neighbour::node);
      if (!was_visited) visit(TruePair(truth, std::min(node, other.node), std::max(node, other.node)));
    }
  }
}

/// Calls `visit(lower node, higher node, time)`.
template <typename Visit>
void for_each_selected(const Estimate& selection, const Visit& visit) {
  std::vector<float> path;
  for_each_listed_pair(selection, [&](int gene1, int gene2, const PairEstimate& pair) {
    path.clear();
    pair.append(Symmetrize::max, &TargetEstimate::score, path);
    for (int t = 0; t < selection.time_points; ++t) {
      if (path[t] > 0) visit(gene1, gene2, t);
    }
  });
}

/// The steps from its root to each group. Empty without a tree.
std::vector<int> generations_of(std::span<const int> parents) {
  std::vector<int> generations;
  for (const int parent : parents) generations.push_back(parent < 0 ? 0 : generations[parent] + 1);
  return generations;
}

/// All that is no candidate has probability 0, and goes to the first bin.
void score_probabilities(std::span<const EdgeCall> candidates, const TrueNetwork& truth, EdgeScores& scores) {
  const auto items = static_cast<double>(scores.items);
  ReliabilityBin rest{.items = items, .edges = static_cast<double>(scores.calls.truths)};
  double squares = 0;
  for (const EdgeCall& candidate : candidates) {
    const double probability = candidate.probability;
    const double edge = TruePair(truth, candidate.gene1, candidate.gene2).sign(candidate.time) != 0 ? 1 : 0;
    ReliabilityBin& bin =
        scores.reliability[std::min(reliability_bins - 1, static_cast<int>(probability * reliability_bins))];
    bin = {bin.items + 1, bin.expected + probability, bin.edges + edge};
    rest = {rest.items - 1, 0, rest.edges - edge};
    squares += (probability - edge) * (probability - edge);
  }
  scores.reliability.front().items += rest.items;
  scores.reliability.front().edges += rest.edges;
  scores.brier = (squares + rest.edges) / items;
}

}  // namespace

double CallCounts::false_share() const {
  return called == 0 ? 0 : static_cast<double>(called - right) / static_cast<double>(called);
}

double CallCounts::recall() const {
  if (truths == 0) return std::numeric_limits<double>::quiet_NaN();
  return static_cast<double>(right) / static_cast<double>(truths);
}

PairCounts count_pairs(const Estimate& estimate, const ScoringOptions& options) {
  const auto among = [](std::int64_t nodes, std::int64_t targets) {
    const std::int64_t of_targets = targets * (targets - 1) / 2;
    return PairCounts{targets * (nodes - 1) - of_targets, of_targets};
  };
  const PairCounts all = among(estimate.nodes, std::ssize(estimate.rows));
  const PairCounts unregulated = among(estimate.nodes - std::ssize(options.regulators),
                                       std::ranges::count_if(estimate.rows, [&](const TargetEstimate& row) {
                                         return !options.may_predict(row.target);
                                       }));
  return {all.with_a_target - unregulated.with_a_target, all.of_targets - unregulated.of_targets};
}

std::optional<EdgeScores> score_edge_calls(const Estimate& estimate, const TrueNetwork& truth,
                                           const ScoringOptions& options) {
  const bool has_probabilities = estimate.offers(&TargetEstimate::probability);
  if (!has_probabilities && options.selection == nullptr) return std::nullopt;
  EdgeScores scores{.items = count_pairs(estimate, options).with_a_target * estimate.time_points};
  const std::vector<int> generations = generations_of(options.parents);
  const auto count = [&](const TruePair& pair, int t, std::int64_t CallCounts::*tally) {
    const bool is_edge = pair.sign(t) != 0;
    if (is_edge) ++(scores.calls.*tally);
    // Named, since g++ 12 applies a pointer to member to a copy of a conditional's result.
    CallCounts& branch = is_edge ? scores.own_branch : scores.sister_branch;
    if (pair.differs_between_branches(t, generations)) ++(branch.*tally);
  };
  for_each_true_pair(estimate, truth, [&](const TruePair& pair) {
    for (int t = 0; t < truth.time_points; ++t) count(pair, t, &CallCounts::truths);
  });

  const std::vector<EdgeCall> candidates = call_edges(estimate, 1);
  std::set<std::pair<int, int>> pairs;
  const auto call = [&](int gene1, int gene2, int t) {
    ++scores.calls.called;
    pairs.emplace(gene1, gene2);
    count(TruePair(truth, gene1, gene2), t, &CallCounts::right);
  };
  if (options.selection != nullptr) {
    for_each_selected(*options.selection, call);
  } else {
    for (const EdgeCall& edge : candidates) {
      if (edge.fdr > static_cast<float>(options.fdr)) break;
      call(edge.gene1, edge.gene2, edge.time);
    }
  }
  scores.pairs = std::ssize(pairs);
  if (has_probabilities) score_probabilities(candidates, truth, scores);
  return scores;
}

std::optional<CallCounts> score_change_calls(const Estimate& estimate, const TrueNetwork& truth,
                                             const ScoringOptions& options) {
  if (!estimate.offers(&TargetEstimate::change)) return std::nullopt;
  CallCounts counts;
  for_each_true_pair(estimate, truth, [&](const TruePair& pair) {
    if (pair.changes(options.parents)) ++counts.truths;
  });
  for (const ChangeCall& call : call_changes(estimate, options.fdr)) {
    ++counts.called;
    if (TruePair(truth, call.gene1, call.gene2).changes(options.parents)) ++counts.right;
  }
  return counts;
}

}  // namespace tvnet
