#include "analysis/network/replicate_calls.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "model/base/text.hpp"

namespace tvnet {
namespace {

std::vector<int> blocks_with_values(std::span<const float> values, const Replicates& replicates, int time) {
  std::vector<int> blocks = replicates.at(time);
  std::erase_if(blocks, [&](int b) { return std::isnan(values[b]); });
  return blocks;
}

double mean_of_blocks(std::span<const float> values, std::span<const int> blocks) {
  double sum = 0;
  for (const int b : blocks) sum += values[b];
  return sum / static_cast<double>(blocks.size());
}

bool is_half_of(double value, double whole) { return value * whole >= whole * whole / 2; }

}  // namespace

std::vector<float> weights_by_replicate(std::span<const TargetEstimate* const> by_node, int gene1, int gene2,
                                        const Replicates& replicates) {
  std::vector<float> weights(replicates.blocks.size(), std::numeric_limits<float>::quiet_NaN());
  for (const auto& [target, predictor] : {std::pair(gene1, gene2), std::pair(gene2, gene1)}) {
    if (by_node[target] == nullptr || !by_node[target]->by_replicate.contains(predictor)) continue;
    const std::vector<float>& own = by_node[target]->by_replicate.at(predictor);
    for (std::size_t b = 0; b < weights.size(); ++b) {
      if (!std::isnan(own.at(b))) weights[b] = std::isnan(weights[b]) ? own[b] : (weights[b] + own[b]) / 2;
    }
  }
  return weights;
}

SeenIn edge_seen_in(std::span<const float> values, const Replicates& replicates, int time) {
  const std::vector<int> blocks = blocks_with_values(values, replicates, time);
  const double mean = mean_of_blocks(values, blocks);
  return {static_cast<int>(std::ranges::count_if(blocks, [&](int b) { return is_half_of(values[b], mean); })),
          static_cast<int>(blocks.size())};
}

StepBlocks::StepBlocks(std::span<const float> values, const Replicates& replicates, int from, int to)
    : before(blocks_with_values(values, replicates, from)),
      after(blocks_with_values(values, replicates, to)) {
  std::vector<std::pair<int, int>> both = replicates.at_both(from, to);
  std::erase_if(both, [&](const auto& pair) { return std::isnan(values[pair.first] + values[pair.second]); });
  paired = both.size() >= 2 && 2 * both.size() >= std::max(before.size(), after.size());
  if (!paired) return;
  before.clear();
  after.clear();
  for (const auto& [first, second] : both) {
    before.push_back(first);
    after.push_back(second);
  }
}

SeenIn change_seen_in(std::span<const float> values, const StepBlocks& step) {
  if (step.before.empty() || step.after.empty()) return {};
  const double before = mean_of_blocks(values, step.before);
  const double after = mean_of_blocks(values, step.after);
  SeenIn count;
  const auto add = [&](double difference) {
    ++count.replicates;
    count.seen += is_half_of(difference, after - before) ? 1 : 0;
  };
  for (std::size_t i = 0; i < step.after.size(); ++i)
    add(values[step.after[i]] - (step.paired ? values[step.before[i]] : before));
  for (std::size_t i = 0; i < step.before.size() && !step.paired; ++i) add(after - values[step.before[i]]);
  return count;
}

std::optional<std::string> replicates_finding(const Replicates& replicates) {
  if (!replicates.show_spread()) return std::nullopt;
  std::set<int> present;
  for (const ReplicateBlock& block : replicates.blocks) present.insert(block.replicate);
  return fmt::format("Calls are about the population that the {} replicates of {} come from.{}",
                     present.size(), cite(replicates.column),
                     present.size() < replicates.blocks.size()
                         ? " A replicate that is in two groups is compared with itself."
                         : " None is in two groups, so a change must stand out from how they differ.");
}

std::optional<std::string> replicates_warning(const Replicates& replicates, int times) {
  if (replicates.column.empty()) return std::nullopt;
  const std::string column = cite(replicates.column);
  if (!replicates.show_spread()) {
    return fmt::format(
        "No group has two replicates of {} with {} cells, so nothing shows how replicates differ. The calls "
        "hold for "
        "these samples only: any change may be a mere difference between two samples.",
        column, least_block_cells);
  }
  int few = 0;
  std::size_t fewest = 2;
  for (int t = 0; t < times; ++t) {
    few += replicates.at(t).size() <= 2 ? 1 : 0;
    fewest = std::min(fewest, replicates.at(t).size());
  }
  if (few == 0) return std::nullopt;
  return fmt::format(
      "{} of the {} groups {} {} of {}. A call there shows that {}. That it holds in others rests on how "
      "replicates "
      "differ for other genes, and no call does not mean no effect.{}",
      few, times, few == 1 ? "has" : "have", fewest == 2 ? "only two replicates" : "at most two replicates",
      column, fewest == 2 ? "these two agree" : "it holds in these samples",
      fewest == 0 ? fmt::format(" A group in which none has {} cells gets no call.", least_block_cells) : "");
}

}  // namespace tvnet
