#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "model/methods/method.hpp"
#include "model/methods/switching/path_summary.hpp"

namespace tvnet {

/// Gathers the visits to one target's paths into its estimate. With replicates, the filters that it is shown
/// only bring the estimates of all cells, and what it gathers is about the population.
class TargetSummaries {
 public:
  /// `spread` is null without replicates. All must outlive it.
  TargetSummaries(const MethodInput& input, const SwitchingPrior& prior, const ReplicateSpread* spread,
                  const TargetProblem& problem, const Key& key);

  /// A chain has drawn path j, in this sweep of all chains' and in this half of them.
  void add_visit(int j, const PathFilter& filter, const SwitchingPath& path, int sweep, int half);
  /// The filter's answer is exact, and so many draws give its interval.
  void add_exact(int j, const PathFilter& filter, int draws);

  [[nodiscard]] TargetEstimate estimate(int target, std::span<const int> predictors) const;
  [[nodiscard]] TargetEstimate half_estimate(int half, int target, std::span<const int> predictors) const;

 private:
  void add_draws(int j, const PathFilter& filter, int draws);

  const MethodInput& input_;
  const TargetProblem& problem_;
  Rng rng_;
  SwitchingPath drawn_;
  std::vector<PathSummary> summaries_;
  /// Empty unless they are wanted.
  std::array<std::vector<PathSummary>, 2> halves_;
  std::optional<PopulationFilter> population_;
  /// For each path, the first sweep in which the population is judged again.
  std::vector<int> next_judged_;
};

}  // namespace tvnet
