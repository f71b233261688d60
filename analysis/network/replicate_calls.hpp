#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/data/replicates.hpp"
#include "model/methods/estimate.hpp"

/// What each replicate shows of a call. Values are those of Replicates::blocks, and NaN where there is none.
namespace tvnet {

/// Of the replicates that could show a call, those that do.
struct SeenIn {
  int seen = 0;
  int replicates = 0;
};

/// The mean of the pair's two regressions, as far as they have kept these weights.
std::vector<float> weights_by_replicate(std::span<const TargetEstimate* const> by_node, int gene1, int gene2,
                                        const Replicates& replicates);

/// Those whose value has the sign of their mean at that time, and at least half its size.
SeenIn edge_seen_in(std::span<const float> values, const Replicates& replicates, int time);

/// The blocks that a step compares.
struct StepBlocks {
  StepBlocks(std::span<const float> values, const Replicates& replicates, int from, int to);

  /// The blocks are then the same replicates, in one order. It needs two of them, and half of those at either
  /// time.
  bool paired = false;
  std::vector<int> before;
  std::vector<int> after;
};

/// If the step is paired, those whose own difference has the sign of the mean one, and at least half its
/// size. Otherwise those of either time that are nearer to its mean than to the other's.
SeenIn change_seen_in(std::span<const float> values, const StepBlocks& step);

/// What calls can claim with these replicates. Empty for data without any.
std::optional<std::string> replicates_finding(const Replicates& replicates);
/// Says what one or two replicates in a group cannot show.
std::optional<std::string> replicates_warning(const Replicates& replicates, int times);

}  // namespace tvnet
