#include "analysis/scoring/ranking.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

namespace tvnet {
namespace {

constexpr double undefined_score = std::numeric_limits<double>::quiet_NaN();

/// An unsigned integer that is smaller for a higher score, and the same for 0 and -0.
template <typename Bits, typename Real>
Bits descending_key(Real score) {
  constexpr Bits sign = Bits{1} << (8 * sizeof(Bits) - 1);
  const auto bits = std::bit_cast<Bits>(score + Real{0});
  return (bits & sign) != 0 ? bits : ~bits & ~sign;
}

/// Scores arrive in no order that a branch predictor could learn, so past a few dozen a radix sort is faster.
template <typename Bits>
void sort_keys(std::vector<Bits>& keys) {
  if (keys.size() < 64) {
    std::ranges::sort(keys);
    return;
  }
  std::vector<Bits> sorted(keys.size());
  for (std::size_t shift = 0; shift < 8 * sizeof(Bits); shift += 8) {
    std::array<std::size_t, 256> place{};
    for (const Bits key : keys) ++place[(key >> shift) & 255];
    std::size_t start = 0;
    for (std::size_t& count : place) start += std::exchange(count, start);
    for (const Bits key : keys) sorted[place[(key >> shift) & 255]++] = key;
    keys.swap(sorted);
  }
}

template <typename Bits, typename Real>
Ranking rank_by_keys(std::span<const Real> scores, std::span<const std::uint8_t> positive, RankStep zeros) {
  if (scores.size() != positive.size()) throw std::invalid_argument("scores and labels differ in number");
  std::vector<Bits> positives;
  std::vector<Bits> negatives;
  positives.reserve(scores.size() + 1);
  negatives.reserve(scores.size() + 1);
  for (std::size_t i = 0; i < scores.size(); ++i) {
    if (std::isnan(scores[i])) throw std::invalid_argument("a score is not a number");
    (positive[i] != 0 ? positives : negatives).push_back(descending_key<Bits>(scores[i]));
  }
  sort_keys(positives);
  sort_keys(negatives);

  // Only a NaN could have this key, so it marks the end of both lists.
  constexpr Bits end = std::numeric_limits<Bits>::max();
  positives.push_back(end);
  negatives.push_back(end);
  Ranking ranking;
  ranking.reserve(scores.size() + 1);
  RankStep step;
  const auto rank_before = [&](Bits stop, RankStep added) {
    for (;;) {
      const Bits key = std::min(positives[step.positives], negatives[step.negatives]);
      if (key >= stop) return;
      while (positives[step.positives] == key) ++step.positives;
      while (negatives[step.negatives] == key) ++step.negatives;
      ranking.push_back({step.positives + added.positives, step.negatives + added.negatives});
    }
  };
  if (zeros.positives + zeros.negatives > 0) {
    const Bits zero = descending_key<Bits>(Real{0});
    rank_before(zero, {});
    if (std::min(positives[step.positives], negatives[step.negatives]) != zero)
      ranking.push_back({step.positives + zeros.positives, step.negatives + zeros.negatives});
  }
  rank_before(end, zeros);
  return ranking;
}

RankStep totals(const Ranking& ranking) { return ranking.empty() ? RankStep{} : ranking.back(); }

double ratio(std::int64_t part, std::int64_t whole) {
  return static_cast<double>(part) / static_cast<double>(whole);
}

double precision_at(const RankStep& step) { return ratio(step.positives, step.positives + step.negatives); }

/// The positives at a share of the way through the tie that leads from one step to the next.
double positives_between(const RankStep& before, const RankStep& after, double share) {
  return static_cast<double>(before.positives) +
         share * static_cast<double>(after.positives - before.positives);
}

}  // namespace

Ranking rank_scores(std::span<const float> scores, std::span<const std::uint8_t> positive, RankStep zeros) {
  return rank_by_keys<std::uint32_t>(scores, positive, zeros);
}

Ranking rank_scores(std::span<const double> scores, std::span<const std::uint8_t> positive) {
  return rank_by_keys<std::uint64_t>(scores, positive, {});
}

double roc_area(const Ranking& ranking) {
  const RankStep total = totals(ranking);
  if (total.positives == 0 || total.negatives == 0) return undefined_score;
  double area = 0;
  RankStep before;
  for (const RankStep& step : ranking) {
    area += static_cast<double>(step.negatives - before.negatives) * positives_between(before, step, 0.5);
    before = step;
  }
  return area / (static_cast<double>(total.positives) * static_cast<double>(total.negatives));
}

double partial_roc_area(const Ranking& ranking, double max_fpr) {
  const RankStep total = totals(ranking);
  if (total.positives == 0 || total.negatives == 0) return undefined_score;
  const double limit = max_fpr * static_cast<double>(total.negatives);
  double area = 0;
  RankStep before;
  for (const RankStep& step : ranking) {
    const auto whole = static_cast<double>(step.negatives - before.negatives);
    const double width = std::min(whole, limit - static_cast<double>(before.negatives));
    if (width < 0) break;
    if (width > 0) area += width * positives_between(before, step, width / whole / 2);
    before = step;
  }
  const double mean_height = area / (limit * static_cast<double>(total.positives));
  return (1 + (mean_height - max_fpr / 2) / (1 - max_fpr / 2)) / 2;
}

double average_precision(const Ranking& ranking) {
  double sum = 0;
  std::int64_t found = 0;
  for (const RankStep& step : ranking) {
    if (step.positives > found) sum += static_cast<double>(step.positives - found) * precision_at(step);
    found = step.positives;
  }
  return found == 0 ? undefined_score : sum / static_cast<double>(found);
}

double early_precision(const Ranking& ranking) {
  const std::int64_t places = totals(ranking).positives;
  if (places == 0) return undefined_score;
  const auto items = [](const RankStep& step) { return step.positives + step.negatives; };
  const auto step = std::ranges::lower_bound(ranking, places, {}, items);
  const RankStep before = step == ranking.begin() ? RankStep{} : step[-1];
  const double share = ratio(places - items(before), items(*step) - items(before));
  return positives_between(before, *step, share) / static_cast<double>(places);
}

double best_f1(const Ranking& ranking) {
  const std::int64_t positives = totals(ranking).positives;
  if (positives == 0) return undefined_score;
  double best = 0;
  for (const RankStep& step : ranking)
    best = std::max(best, ratio(2 * step.positives, step.positives + step.negatives + positives));
  return best;
}

// Both curves compare rates as whole numbers, scaled by the grid's intervals, so that no rounding decides on
// which side of a vertical stretch a grid point falls.
std::vector<float> roc_curve(const Ranking& ranking) {
  const RankStep total = totals(ranking);
  if (total.positives == 0 || total.negatives == 0) return {};
  constexpr int intervals = curve_points - 1;
  std::vector<float> curve(curve_points, 1);
  RankStep before;
  auto step = ranking.begin();
  for (int point = 0; point < intervals; ++point) {
    const std::int64_t goal = point * total.negatives;
    while (step->negatives * intervals <= goal) before = *step++;
    const double share =
        ratio(goal - before.negatives * intervals, (step->negatives - before.negatives) * intervals);
    curve[point] =
        static_cast<float>(positives_between(before, *step, share) / static_cast<double>(total.positives));
  }
  return curve;
}

std::vector<float> precision_recall_curve(const Ranking& ranking) {
  const std::int64_t positives = totals(ranking).positives;
  if (positives == 0) return {};
  std::vector<float> curve(curve_points);
  auto step = ranking.begin();
  for (int point = 0; point < curve_points; ++point) {
    while (step->positives == 0 || step->positives * (curve_points - 1) < point * positives) ++step;
    curve[point] = static_cast<float>(precision_at(*step));
  }
  return curve;
}

}  // namespace tvnet
