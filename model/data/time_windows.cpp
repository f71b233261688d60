#include "model/data/time_windows.hpp"

#include <Eigen/Core>
#include <algorithm>

namespace tvnet {

std::vector<TimeWindow> time_windows(const TimeGroups& groups) {
  // There are many more short windows than long ones, and edges seldom switch. So each end that is not the
  // data's own costs this much of the squared z-score.
  constexpr double end_penalty = 2.5;
  constexpr int most_steps = 12;
  const int count = groups.count();
  const auto degrees_of = [&](int t) { return std::max(groups.sizes[t] - 1, 0); };
  std::vector<int> depth(count);
  std::vector<bool> is_leaf(count, true);
  double total = 0;
  for (int t = 0; t < count; ++t) {
    total += degrees_of(t);
    if (groups.parent(t) < 0) continue;
    depth[t] = depth[groups.parent(t)] + 1;
    is_leaf[groups.parent(t)] = false;
  }
  const int stride = std::ranges::max(depth) / most_steps + 1;

  std::vector<TimeWindow> windows{{-1, count, 1, 0}};
  for (int last = 0; last < count; ++last) {
    if (!is_leaf[last] && (depth[last] + 1) % stride != 0) continue;
    double degrees = 0;
    for (int first = last; first >= 0; first = groups.parent(first)) {
      degrees += degrees_of(first);
      if (depth[first] % stride != 0 || degrees == 0 || degrees == total) continue;
      const int ends = std::max((depth[first] > 0 ? 1 : 0) + (is_leaf[last] ? 0 : 1), 1);
      windows.push_back({groups.parent(first), last, static_cast<float>(total / degrees),
                         static_cast<float>(ends * end_penalty / total)});
    }
  }
  return windows;
}

// Tile t becomes the sum from the root down to group t, and the last tile the sum over all groups.
void score_windows(const TimeGroups& groups, std::span<const TimeWindow> windows, std::span<float> tiles,
                   std::span<float> scores) {
  const auto tile = [&](std::size_t t) {
    return Eigen::Map<Eigen::ArrayXf>(&tiles[t * tile_size], tile_size);
  };
  tile(groups.count()).setZero();
  for (int t = 0; t < groups.count(); ++t) {
    tile(groups.count()) += tile(t);
    if (groups.parent(t) >= 0) tile(t) += tile(groups.parent(t));
  }
  best_windows(tiles.data(), windows, scores.data());
}

}  // namespace tvnet
