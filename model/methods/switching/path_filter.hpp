#pragma once

#include <span>
#include <vector>

#include "model/methods/switching/prior.hpp"

namespace tvnet {

/// The exact posterior of one path of the switching prior, given a normal estimate of it at each time.
class PathFilter {
 public:
  /// The prior must outlive it.
  explicit PathFilter(const SwitchingPrior& prior);

  /// A precision of 0 means that the data say nothing at that time.
  void set_estimate(int t, double estimate, double precision) {
    const bool was_seen = nodes_[t].precision > 0;
    nodes_[t].estimate = static_cast<float>(estimate);
    nodes_[t].precision = static_cast<float>(precision);
    if (was_seen != (nodes_[t].precision > 0)) steps_marked_ = false;
  }

  /// Takes in the estimates. All below needs it first.
  void filter(double odds);
  /// That the edge is on at some time.
  [[nodiscard]] double ever_on() const;
  /// The logarithm of how much likelier the estimates are under the prior than if the path were 0.
  [[nodiscard]] double log_evidence() const;
  /// Returns whether the edge is on at some time.
  bool draw(SwitchingPath& path, Rng& rng) const;
  /// Fills the rest of `nodes`, `change` and `levels_drawn`.
  void smooth();

  [[nodiscard]] std::span<const PathNode> nodes() const { return nodes_; }
  [[nodiscard]] float change() const { return change_; }
  [[nodiscard]] const LevelRow& levels_drawn() const { return levels_drawn_; }

 private:
  void mark_seen_steps();
  [[nodiscard]] static EdgeState likeliest_state(const PathNode& node);
  [[nodiscard]] EdgeState draw_state(const PathNode& node, EdgeState from, Rng& rng) const;
  [[nodiscard]] EdgeState draw_level(const PathNode& node, int sign, Rng& rng) const;

  LevelRow levels_drawn_{};
  const SwitchingKernels* kernels_ = &switching_kernels();
  const SwitchingPrior* prior_;
  AlignedVector<PathNode> nodes_;
  float change_ = 0;
  /// Most paths have data at the same times as the one before.
  bool steps_marked_ = false;
  /// For each time: the times at or below it that have data, and those in its whole tree.
  std::vector<int> seen_below_;
  std::vector<int> seen_in_tree_;
};

}  // namespace tvnet
