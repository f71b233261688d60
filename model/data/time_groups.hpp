#pragma once

#include <numeric>
#include <vector>

namespace tvnet {

/// The most time groups that a data set may have.
inline constexpr int max_time_groups = 200;

/// How samples, sorted by time, fall into the T time groups.
struct TimeGroups {
  std::vector<int> sizes;
  /// When each group was observed, increasing. Only the gaps matter, and only for uneven time points.
  std::vector<double> times;
  /// For groups on a tree of lineages or conditions: the earlier group that each descends from, and -1 for a
  /// root. Times then increase only from parent to child. Empty if each group follows the one before it.
  std::vector<int> parents{};

  [[nodiscard]] int parent(int t) const { return parents.empty() ? t - 1 : parents[t]; }
  [[nodiscard]] int count() const { return static_cast<int>(sizes.size()); }
  /// The first sample of group t.
  [[nodiscard]] int start(int t) const { return std::accumulate(sizes.begin(), sizes.begin() + t, 0); }
  [[nodiscard]] int samples() const { return start(count()); }
};

/// Groups of the given sizes at times 1, 2, ...
inline TimeGroups evenly_spaced(const std::vector<int>& sizes) {
  TimeGroups groups{sizes, std::vector<double>(sizes.size())};
  std::iota(groups.times.begin(), groups.times.end(), 1.0);
  return groups;
}

}  // namespace tvnet
