#include "analysis/scoring/reliability.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace tvnet {

void ReliabilityAccumulator::add(const Reliability& bins) {
  ++count_;
  for (int i = 0; i < reliability_bins; ++i) {
    const auto& [items, expected, edges] = bins[i];
    Sums& sums = sums_[i];
    sums.total = {sums.total.items + items, sums.total.expected + expected, sums.total.edges + edges};
    sums.items_squared += items * items;
    sums.edges_squared += edges * edges;
    sums.products += items * edges;
  }
}

std::vector<CurvePoint> ReliabilityAccumulator::pooled() const {
  const auto n = static_cast<double>(count_);
  std::vector<CurvePoint> points;
  for (const Sums& sums : sums_) {
    if (sums.total.items == 0) continue;
    const double share = sums.total.edges / sums.total.items;
    const double squares =
        sums.edges_squared - 2 * share * sums.products + share * share * sums.items_squared;
    const double error = count_ > 1 ? std::sqrt(n / (n - 1) * std::max(0.0, squares)) / sums.total.items
                                    : std::numeric_limits<double>::quiet_NaN();
    // Kish's effective number: a bin that few repetitions fill is known from those alone.
    const std::int64_t filled = std::llround(sums.total.items * sums.total.items / sums.items_squared);
    const Interval band =
        filled < 2 && count_ > 1 ? Interval{0, 1} : mean_interval({share, error, filled, unit_range});
    points.push_back({sums.total.expected / sums.total.items, share, error, band.lower, band.upper});
  }
  return points;
}

}  // namespace tvnet
