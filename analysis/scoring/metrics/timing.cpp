#include <algorithm>
#include <span>
#include <vector>

#include "analysis/scoring/metrics/metrics.hpp"
#include "analysis/scoring/monte_carlo.hpp"
#include "analysis/scoring/paths.hpp"

namespace tvnet {
namespace {

/// Compares each time with the edge against each time without it: for a few times, cheaper than a ranking.
double area_over_time(std::span<const float> scores, std::span<const double> weights) {
  int comparisons = 0;
  int half_wins = 0;
  for (std::size_t on = 0; on < scores.size(); ++on) {
    if (weights[on] == 0) continue;
    for (std::size_t off = 0; off < scores.size(); ++off) {
      if (weights[off] != 0) continue;
      ++comparisons;
      half_wins += static_cast<int>(scores[on] > scores[off]) + static_cast<int>(scores[on] >= scores[off]);
    }
  }
  return 0.5 * half_wins / comparisons;
}

double mean_area_over_time(const MetricInput& input) {
  MeanAccumulator areas;
  const int times = input.truth.time_points;
  std::vector<float> scores(times);
  for_each_path(input, [&](const ScoredPath& path) {
    const auto absent = std::ranges::count(path.truth, 0.0);
    if (absent == 0 || absent == times) return;
    for (int t = 0; t < times; ++t) scores[t] = path.score(t);
    areas.add(area_over_time(scores, path.truth));
  });
  return areas.mean();
}

}  // namespace

// For each (target, predictor) whose edge switches, the AUC of its T scores against the times at which the
// edge exists; then the mean of those. A method whose scores do not change over time gets 0.5.
Metric timing_metric() {
  return {.name = "timing",
          .label = "Timing AUC",
          .meaning =
              "the mean, over the edges that switch, of the AUC of an edge's scores against the times at "
              "which it exists",
          .compute = mean_area_over_time};
}

}  // namespace tvnet
