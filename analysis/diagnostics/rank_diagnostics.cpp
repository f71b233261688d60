#include "analysis/diagnostics/rank_diagnostics.hpp"

#include <algorithm>
#include <bit>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>
#include <vector>

#include "analysis/diagnostics/autocovariance.hpp"

namespace tvnet {
namespace {

/// Of a rank from 0, which after a tie may be a half.
double normal_score(double rank, std::size_t count) {
  return -std::numbers::sqrt2 *
         boost::math::erfc_inv(2 * (rank + 0.625) / (static_cast<double>(count) + 0.25));
}

/// Of the ranks 0, 1, ... and then 1/2, 3/2, ... Every quantity of a fit uses the same table.
const std::vector<double>& normal_score_table(std::size_t count) {
  thread_local std::vector<double> table;
  if (table.size() != 2 * count) {
    table.resize(2 * count);
    for (std::size_t i = 0; i < count; ++i) table[i] = normal_score(static_cast<double>(i), count);
    for (std::size_t i = 0; i + 1 < count; ++i)
      table[count + i] = normal_score(static_cast<double>(i) + 0.5, count);
  }
  return table;
}

/// Draws in ascending order, with their places in the half-chains, laid one after another.
struct RankedDraws {
  std::span<const double> values;
  std::span<const std::uint32_t> slots;
};

/// The distances from the median, and their order without a second sort: the two sides are merged.
class FoldedDraws {
 public:
  FoldedDraws(std::span<const double> values, double median)
      : distances_(values.size()), order_(values.size()) {
    // Doubles that are not negative compare as their bits do, and integers are quicker.
    for (std::size_t i = 0; i < values.size(); ++i)
      distances_[i] = std::bit_cast<std::uint64_t>(std::abs(values[i] - median));
    merge(std::ranges::lower_bound(values, median) - values.begin());
  }

  [[nodiscard]] std::uint32_t index(std::size_t rank) const { return order_[rank]; }
  [[nodiscard]] std::uint64_t distance(std::size_t rank) const { return distances_[order_[rank]]; }

 private:
  /// Works from the ends and from the middle at once, since each step must wait for its last. It takes no
  /// branch, which would be mispredicted half of the time. In a tie the left side is the nearer.
  void merge(std::size_t split) {
    const std::size_t count = order_.size();
    const std::size_t steps = std::min(split, count - split);
    std::size_t low = 0;
    std::size_t high = count - 1;
    const auto take_farthest = [&](std::size_t rank, bool is_low) {
      order_[rank] = static_cast<std::uint32_t>(high - is_low * (high - low));
      low += is_low;
      high -= !is_low;
    };
    std::size_t left = split - 1;
    std::size_t right = split;
    for (std::size_t rank = 0; rank < steps; ++rank) {
      take_farthest(count - 1 - rank, distances_[low] > distances_[high]);
      const bool is_left = distances_[left] <= distances_[right];
      order_[rank] = static_cast<std::uint32_t>(right - is_left * (right - left));
      left -= is_left;
      right += !is_left;
    }
    for (std::size_t rank = count - steps; rank-- > steps;)
      take_farthest(rank, high < split || (low < split && distances_[low] > distances_[high]));
  }

  std::vector<std::uint64_t> distances_;
  std::vector<std::uint32_t> order_;
};

/// Gives the draw in `slot(rank)` the normal score of its rank, averaged over equal `value(rank)`.
template <typename Value, typename Slot>
void write_normal_scores(const Value& value, const Slot& slot, std::span<double> scores) {
  const std::size_t count = scores.size();
  const double* table = normal_score_table(count).data();
  const auto share = [&](std::size_t first, std::size_t last) {
    const double shared = table[(first + last) % 2 * count + (first + last) / 2];
    for (std::size_t rank = first; rank <= last; ++rank) scores[slot(rank)] = shared;
  };
  auto previous = value(0);
  scores[slot(0)] = table[0];
  for (std::size_t rank = 1; rank < count; ++rank) {
    const auto current = value(rank);
    scores[slot(rank)] = table[rank];
    if (current == previous) [[unlikely]] {
      const std::size_t first = rank - 1;
      while (rank + 1 < count && value(rank + 1) == current) ++rank;
      share(first, rank);
    }
    previous = current;
  }
}

/// W and V.
struct ChainVariances {
  double within = 0;
  double total = 0;

  [[nodiscard]] double rhat() const { return std::sqrt(total / within); }
};

ChainVariances chain_variances(std::span<const double> scores, std::size_t n) {
  std::vector<double> means;
  double within = 0;
  for (std::size_t start = 0; start < scores.size(); start += n) {
    const SampleMoments moments = sample_moments(scores.subspan(start, n));
    means.push_back(moments.mean);
    within += moments.variance;
  }
  within /= static_cast<double>(means.size());
  return {within, within * (1 - 1 / static_cast<double>(n)) + sample_moments(means).variance};
}

double effective_size(std::span<const double> scores, std::size_t n, const ChainVariances& variances) {
  std::vector<Autocovariance> halves;
  for (std::size_t start = 0; start < scores.size(); start += n)
    halves.emplace_back(scores.subspan(start, n));
  const auto rho = [&](std::size_t lag) {
    double sum = 0;
    for (Autocovariance& half : halves) sum += half.at(lag);
    return 1 - (variances.within - sum / static_cast<double>(halves.size())) / variances.total;
  };

  double even = 1;
  double pair = even + rho(1);
  double smallest_pair = pair;
  double sum = 0;
  std::size_t lag = 0;
  while (lag + 5 < n && pair > 0) {
    smallest_pair = std::min(smallest_pair, pair);
    sum += smallest_pair;
    lag += 2;
    even = rho(lag);
    pair = even + rho(lag + 1);
  }
  // The ends follow the posterior package: the first lag of the closing pair counts once, a sequence with no
  // pair at all sums to rho(0), and the estimate is capped at S log10(S).
  if (lag == 0) sum = 1;
  const double time = -1 + 2 * sum + (even > 0 || pair >= 0 ? even : 0);
  const auto count = static_cast<double>(scores.size());
  return count / std::max(time, 1 / std::log10(count));
}

RankDiagnostics diagnose_halves(const RankedDraws& ranked, double median, std::size_t n) {
  std::vector<double> scores(ranked.values.size());
  const FoldedDraws folded(ranked.values, median);
  write_normal_scores([&](std::size_t rank) { return folded.distance(rank); },
                      [&](std::size_t rank) { return ranked.slots[folded.index(rank)]; }, scores);
  const ChainVariances tail = chain_variances(scores, n);
  write_normal_scores([&](std::size_t rank) { return ranked.values[rank]; },
                      [&](std::size_t rank) { return ranked.slots[rank]; }, scores);
  const ChainVariances bulk = chain_variances(scores, n);
  // A NaN in the first argument is kept.
  return {effective_size(scores, n, bulk), std::max(tail.rhat(), bulk.rhat())};
}

}  // namespace

RankDiagnostics rank_diagnostics(const SortedDraws& sorted, int chains) {
  const std::size_t length = sorted.draws().size() / chains;
  const std::size_t n = length / 2;
  if (length % 2 == 0) return diagnose_halves({sorted.values(), sorted.positions()}, sorted.quantile(0.5), n);
  std::vector<double> values;
  std::vector<std::uint32_t> slots;
  for (std::size_t rank = 0; rank < sorted.draws().size(); ++rank) {
    const std::size_t position = sorted.positions()[rank];
    if (position % length == n) continue;
    values.push_back(sorted.values()[rank]);
    slots.push_back(static_cast<std::uint32_t>(position - (position + n) / length));  // less the middle draws
  }
  return diagnose_halves({values, slots}, sorted.quantile(0.5), n);
}

}  // namespace tvnet
