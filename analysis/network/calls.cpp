#include "analysis/network/calls.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <tuple>

#include "analysis/network/listed_pairs.hpp"

namespace tvnet {
namespace {

/// Sorts the candidates surest first, by `rank`, and drops some that cannot be called. Most candidates are
/// far from it, and are not sorted.
template <typename Call, typename Rank>
void sort_callable(std::vector<Call>& calls, double fdr, const Rank& rank) {
  auto sorted = calls.begin();
  double expected_false = 0;
  for (const float floor : {0.5F, 0.1F, 0.02F, 0.F}) {
    const auto end =
        std::partition(sorted, calls.end(), [floor](const Call& call) { return call.probability > floor; });
    std::ranges::sort(sorted, end, {}, rank);
    for (; sorted != end; ++sorted) expected_false += 1.0 - sorted->probability;
    if (expected_false > 1.001 * fdr * static_cast<double>(sorted - calls.begin())) break;
  }
  calls.erase(sorted, calls.end());
}

/// Sorts the candidates, sets their rates, and drops those above `fdr`.
template <typename Call, typename Rank>
void cut_at_rate(std::vector<Call>& calls, double fdr, const Rank& rank) {
  sort_callable(calls, fdr, rank);
  double expected_false = 0;
  std::size_t kept = 0;
  while (kept < calls.size()) {
    std::size_t end = kept;
    for (; end < calls.size() && calls[end].probability == calls[kept].probability; ++end)
      expected_false += 1.0 - calls[end].probability;
    const auto rate = static_cast<float>(std::max(0.0, expected_false) / static_cast<double>(end));
    if (rate > static_cast<float>(fdr)) break;
    for (; kept < end; ++kept) calls[kept].fdr = rate;
  }
  calls.resize(kept);
  calls.shrink_to_fit();
}

}  // namespace

std::vector<EdgeCall> call_edges(const Estimate& estimate, double fdr) {
  std::vector<EdgeCall> calls;
  if (!estimate.offers(&TargetEstimate::probability)) return calls;
  const bool weights = estimate.offers(&TargetEstimate::weight);
  const bool intervals = estimate.offers(&TargetEstimate::lower);
  const std::vector<float> zeros(estimate.time_points);
  const std::vector<float> unknown(estimate.time_points, std::numeric_limits<float>::quiet_NaN());
  for_each_listed_pair(estimate, [&](int gene1, int gene2, const PairEstimate& pair) {
    const std::vector<float> probability = pair_means(pair, &TargetEstimate::probability);
    const std::vector<float> weight = weights ? pair_means(pair, &TargetEstimate::weight) : zeros;
    const std::vector<float> lower = intervals ? pair_means(pair, &TargetEstimate::lower) : unknown;
    const std::vector<float> upper = intervals ? pair_means(pair, &TargetEstimate::upper) : unknown;
    for (int t = 0; t < estimate.time_points; ++t) {
      if (probability[t] > 0)
        calls.push_back({gene1, gene2, t, weight[t], probability[t], 0, lower[t], upper[t]});
    }
  });
  cut_at_rate(calls, fdr, [](const EdgeCall& call) {
    return std::tuple(-call.probability, -std::abs(call.weight), call.gene1, call.gene2, call.time);
  });
  return calls;
}

std::set<GenePair> called_pairs(std::span<const EdgeCall> edges) {
  std::set<GenePair> pairs;
  for (const EdgeCall& edge : edges) pairs.emplace(edge.gene1, edge.gene2);
  return pairs;
}

std::vector<RankedPair> rank_pairs(const Estimate& estimate) {
  std::vector<RankedPair> pairs;
  if (!estimate.offers(&TargetEstimate::score)) return pairs;
  for_each_listed_pair(estimate, [&](int gene1, int gene2, const PairEstimate& pair) {
    const float score = std::ranges::max(pair_means(pair, &TargetEstimate::score));
    if (score > 0) pairs.push_back({gene1, gene2, score});
  });
  std::ranges::sort(pairs, {},
                    [](const RankedPair& pair) { return std::tuple(-pair.score, pair.gene1, pair.gene2); });
  return pairs;
}

std::string_view change_name(ChangeKind kind) {
  constexpr std::array<std::string_view, 3> names{"on", "off", "sign"};
  return names[static_cast<std::size_t>(kind)];
}

std::vector<ChangeCall> call_changes(const Estimate& estimate, double fdr) {
  std::vector<ChangeCall> calls;
  if (!estimate.offers(&TargetEstimate::change)) return calls;
  constexpr std::array steps{&TargetEstimate::gain, &TargetEstimate::loss, &TargetEstimate::flip};
  for_each_listed_pair(estimate, [&](int gene1, int gene2, const PairEstimate& pair) {
    ChangeCall call{gene1, gene2, pair_means(pair, &TargetEstimate::change).front()};
    if (call.probability <= 0) return;
    for (std::size_t kind = 0; kind < steps.size(); ++kind) {
      const std::vector<float> path = pair_means(pair, steps[kind]);
      const auto likeliest = std::ranges::max_element(path);
      if (*likeliest <= call.step_probability) continue;
      call.kind = static_cast<ChangeKind>(kind);
      call.time = static_cast<int>(likeliest - path.begin());
      call.step_probability = *likeliest;
    }
    if (call.step_probability > 0) calls.push_back(call);
  });
  cut_at_rate(calls, fdr, [](const ChangeCall& call) {
    return std::tuple(-call.probability, -call.step_probability, call.gene1, call.gene2);
  });
  return calls;
}

}  // namespace tvnet
