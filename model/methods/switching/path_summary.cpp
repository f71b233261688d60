#include "model/methods/switching/path_summary.hpp"

#include <algorithm>
#include <cmath>

namespace tvnet {

void PathSummary::add_edges(const PathFilter& filter, double share) {
  for (std::size_t t = 0; t < sums_.size(); ++t) {
    const PathNode& node = filter.nodes()[t];
    sums_[t].observed = node.precision > 0;
    sums_[t].on += share * node.on;
    sums_[t].mean += share * node.mean;
  }
}

void PathSummary::add_changes(const PathFilter& filter, double share) {
  for (std::size_t t = 0; t < sums_.size(); ++t) {
    const PathNode& node = filter.nodes()[t];
    if (!node.counted) continue;
    sums_[t].gain += node.parent < 0 ? 0 : share * node.gained;
    sums_[t].loss += share * node.lost;
    sums_[t].flip += share * node.flipped;
  }
  change_ += share * filter.change();
}

void PathSummary::add(const PathFilter& filter) {
  add_edges(filter, 1);
  add_changes(filter, 1);
  ++visits_;
}

void PathSummary::add(const PopulationFilter& population) {
  for (const auto& [filter, share] : population.of_edges()) add_edges(*filter, share);
  for (const auto& [filter, share] : population.of_changes()) add_changes(*filter, share);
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
