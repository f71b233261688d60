#include "analysis/diagnostics/rank_diagnostics.hpp"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>
#include <vector>

#include "analysis/diagnostics/autocovariance.hpp"

namespace tvnet {
namespace {

/// Entry i is the normal score of the average rank 1 + i / 2. Every quantity of a fit uses the same table.
const std::vector<double>& normal_score_table(std::size_t count) {
  thread_local std::vector<double> table;
  if (table.size() != 2 * count - 1) {
    table.resize(2 * count - 1);
    for (std::size_t i = 0; i < table.size(); ++i) {
      const double probability = (0.625 + static_cast<double>(i) / 2) / (static_cast<double>(count) + 0.25);
      table[i] = -std::numbers::sqrt2 * boost::math::erfc_inv(2 * probability);
    }
  }
  return table;
}

struct RankedDraw {
  double value;
  /// Its place in the half-chains, laid one after another.
  std::size_t slot;
};

std::vector<RankedDraw> split_in_order(const SortedDraws& sorted, std::size_t length) {
  std::vector<RankedDraw> ranked(sorted.draws().size());
  std::size_t kept = 0;
  for (std::size_t rank = 0; rank < ranked.size(); ++rank) {
    std::size_t slot = sorted.position(rank);
    if (length % 2 == 1) {
      if (slot % length == length / 2) continue;
      slot -= (slot + length / 2) / length;  // the middle draws before it
    }
    ranked[kept++] = {sorted.value(rank), slot};
  }
  ranked.resize(kept);
  return ranked;
}

/// The distances from the median, in order without a second sort: the farthest is always at one of the ends.
std::vector<RankedDraw> folded_in_order(const std::vector<RankedDraw>& ranked, double median) {
  std::vector<RankedDraw> folded(ranked.size());
  std::size_t low = 0;
  std::size_t high = ranked.size() - 1;
  for (std::size_t rank = ranked.size(); rank-- > 0;) {
    // Arithmetic and not a branch, which would be mispredicted half of the time.
    const auto take_low = static_cast<std::size_t>(std::abs(ranked[low].value - median) >
                                                   std::abs(ranked[high].value - median));
    const RankedDraw& draw = ranked[high - take_low * (high - low)];
    folded[rank] = {std::abs(draw.value - median), draw.slot};
    low += take_low;
    high -= 1 - take_low;
  }
  return folded;
}

std::vector<double> normal_scores(const std::vector<RankedDraw>& ranked) {
  const std::vector<double>& table = normal_score_table(ranked.size());
  std::vector<double> scores(ranked.size());
  for (std::size_t first = 0; first < ranked.size();) {
    std::size_t last = first;
    while (last + 1 < ranked.size() && ranked[last + 1].value == ranked[first].value) ++last;
    for (std::size_t rank = first; rank <= last; ++rank) scores[ranked[rank].slot] = table[first + last];
    first = last + 1;
  }
  return scores;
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

}  // namespace

RankDiagnostics rank_diagnostics(const SortedDraws& sorted, int chains) {
  const std::size_t length = sorted.draws().size() / chains;
  const std::size_t n = length / 2;
  const std::vector<RankedDraw> ranked = split_in_order(sorted, length);
  const std::vector<double> scores = normal_scores(ranked);
  const ChainVariances bulk = chain_variances(scores, n);
  const ChainVariances tail =
      chain_variances(normal_scores(folded_in_order(ranked, sorted.quantile(0.5))), n);
  // A NaN in the first argument is kept.
  return {effective_size(scores, n, bulk), std::max(tail.rhat(), bulk.rhat())};
}

}  // namespace tvnet
