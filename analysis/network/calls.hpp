#pragma once

#include <cstdint>
#include <set>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "model/methods/estimate.hpp"

/// Calls at a false discovery rate. A pair's probability is the mean of its two regressions'. Candidates are
/// sorted by it, and a candidate's `fdr` is the mean of 1 - probability over it and all before it: the share
/// of them that the model expects to be false. Candidates of equal probability are called together or not at
/// all, and are sorted by their size. A rate of 1 lists every candidate whose probability is not 0.
namespace tvnet {

inline constexpr double default_fdr = 0.1;

/// A pair at one time, with gene1 < gene2.
struct EdgeCall {
  int gene1 = 0;
  int gene2 = 0;
  int time = 0;
  float weight = 0;
  float probability = 0;
  float fdr = 0;
  /// NaN if the estimate has no intervals.
  float lower = 0;
  float upper = 0;
  /// The probability with hidden factors taken out, where a control has found it.
  float given_factors = 0;
};

/// Surest first. Empty if the estimate has no probabilities.
std::vector<EdgeCall> call_edges(const Estimate& estimate, double fdr);

using GenePair = std::pair<int, int>;
/// The pairs that are called at some time.
std::set<GenePair> called_pairs(std::span<const EdgeCall> edges);

struct RankedPair {
  int gene1 = 0;
  int gene2 = 0;
  /// The largest over time of the mean of its two regressions' scores.
  float score = 0;
};

/// Every pair whose score is above 0, called or not, best first. Empty if the estimate has no scores.
std::vector<RankedPair> rank_pairs(const Estimate& estimate);

enum class ChangeKind : std::uint8_t { on, off, sign };
/// "on", "off" or "sign".
std::string_view change_name(ChangeKind kind);

/// A pair that changes at some time, with gene1 < gene2.
struct ChangeCall {
  int gene1 = 0;
  int gene2 = 0;
  float probability = 0;
  float fdr = 0;
  /// Its likeliest change, which is in the step to this time from its parent, and that change's probability.
  ChangeKind kind = ChangeKind::on;
  int time = 0;
  float step_probability = 0;
};

/// Surest first. Empty if the estimate has no probabilities of change.
std::vector<ChangeCall> call_changes(const Estimate& estimate, double fdr);

}  // namespace tvnet
