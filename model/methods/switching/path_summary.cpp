#include "model/methods/switching/path_summary.hpp"

#include <algorithm>
#include <cmath>

namespace tvnet {

void PathSummary::add(const PathFilter& filter) {
  for (std::size_t t = 0; t < sums_.size(); ++t) {
    const PathNode& node = filter.nodes()[t];
    Sums& sums = sums_[t];
    sums.observed = node.precision > 0;
    sums.on += node.on;
    sums.mean += node.mean;
    if (!node.counted) continue;
    sums.gain += node.parent < 0 ? 0 : node.gained;
    sums.loss += node.lost;
    sums.flip += node.flipped;
  }
  change_ += filter.change();
  ++visits_;
}

void PathSummary::add_draw(const SwitchingPath& path) {
  for (std::size_t t = 0; t < sums_.size(); ++t) {
    if (path.states[t] != 0) sums_[t].values.push_back(static_cast<float>(path.values[t]));
  }
  ++draws_;
}

float PathSummary::quantile(const Sums& sums, double probability) const {
  if (sums.values.empty() || !sums.observed) return 0;
  auto rank = std::lround(probability * (draws_ - 1));
  const auto negative = std::ranges::count_if(sums.values, [](float value) { return value < 0; });
  const auto zeros = draws_ - std::ssize(sums.values);
  if (rank >= negative && rank < negative + zeros) return 0;
  if (rank >= negative) rank -= zeros;
  std::vector<float> values = sums.values;
  std::ranges::nth_element(values, values.begin() + rank);
  return values[rank];
}

void PathSummary::append_to(TargetEstimate& estimate, bool intervals) const {
  const auto mean = [&](double sum) { return static_cast<float>(sum / std::max(visits_, 1)); };
  const auto chance = [&](double sum) { return std::min(mean(sum), 1.F); };
  const bool ever_observed = std::ranges::any_of(sums_, &Sums::observed);
  for (const Sums& sums : sums_) {
    const float probability = sums.observed ? chance(sums.on) : 0;
    const float weight = sums.observed ? mean(sums.mean) : 0;
    estimate.probability.push_back(probability);
    estimate.weight.push_back(weight);
    // With many cells many probabilities round to 1, and the size then decides.
    estimate.score.push_back(probability + std::abs(weight) / 10);
    estimate.gain.push_back(ever_observed ? chance(sums.gain) : 0);
    estimate.loss.push_back(ever_observed ? chance(sums.loss) : 0);
    estimate.flip.push_back(ever_observed ? chance(sums.flip) : 0);
    estimate.change.push_back(ever_observed ? chance(change_) : 0);
    if (!intervals) continue;
    estimate.lower.push_back(quantile(sums, 0.05));
    estimate.upper.push_back(quantile(sums, 0.95));
  }
}

}  // namespace tvnet
