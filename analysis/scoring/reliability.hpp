#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "analysis/scoring/call_scores.hpp"
#include "analysis/scoring/monte_carlo.hpp"

namespace tvnet {

/// Pools the bins of independent repetitions, in constant memory.
///
/// A bin's share of true edges is r = Σ edges / Σ items. The items of one data set are not independent, so
/// its error is that of a ratio over the n repetitions: sqrt(n / (n - 1) Σ (edges - r items)²) / Σ items.
class ReliabilityAccumulator {
 public:
  void add(const Reliability& bins);

  /// A point per bin that holds anything, at its mean probability.
  [[nodiscard]] std::vector<CurvePoint> pooled() const;

 private:
  struct Sums {
    ReliabilityBin total{};
    double items_squared = 0;
    double edges_squared = 0;
    double products = 0;
  };

  std::array<Sums, reliability_bins> sums_{};
  std::int64_t count_ = 0;
};

}  // namespace tvnet
