#pragma once

#include <optional>
#include <span>
#include <vector>

#include "analysis/network/calls.hpp"

namespace tvnet {

/// All that is known of a pair over time. Each vector has a value for every time, called or not.
struct PairCourse {
  int gene1 = 0;
  int gene2 = 0;
  std::vector<float> weight{};
  std::vector<float> probability{};
  /// Empty if the estimate has no intervals.
  std::vector<float> lower{};
  std::vector<float> upper{};
  /// The lowest rate that calls the edge, or `uncalled`.
  std::vector<float> fdr{};
  std::optional<ChangeCall> change{};

  static constexpr float uncalled = 2;
  [[nodiscard]] bool is_called(int time) const { return fdr[time] < uncalled; }
  /// The lowest rate that calls it at some time, or as changing.
  [[nodiscard]] float lowest_fdr() const;
};

/// The pairs that this rate calls, as edges or as changing, among the `listed` genes. The changing ones come
/// first, and both kinds are surest first.
std::vector<PairCourse> pair_courses(const Estimate& estimate, double fdr, const std::vector<bool>& listed);
/// The same from calls that are at hand.
std::vector<PairCourse> pair_courses(const Estimate& estimate, std::span<const EdgeCall> edges,
                                     std::span<const ChangeCall> changes, const std::vector<bool>& listed);

}  // namespace tvnet
