#include "analysis/scoring/uncertainty.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numbers>

#include "analysis/scoring/monte_carlo.hpp"

namespace tvnet {
namespace {

struct TailQuantiles {
  std::int64_t count = 0;
  double tail = 0;
  double student = 0;
  double normal = 0;
};

/// Remembers the last, since a table asks for the same again and again.
TailQuantiles tail_quantiles(std::int64_t count, double tail) {
  thread_local TailQuantiles last;
  if (last.count != count || last.tail != tail) {
    last = {count, tail, quantile(complement(boost::math::students_t(static_cast<double>(count - 1)), tail)),
            quantile(complement(boost::math::normal(), tail))};
  }
  return last;
}

/// How the values lie about the place where they pile up.
struct Pile {
  /// The repetitions that carry the spread: k.
  double carriers = 0;
  /// g, on the side of the long tail.
  double growth = 0;
  bool tail_is_upper = false;
};

Pile pile_of(const MeanEstimate& estimate) {
  const auto& [mean, mcse, count, range, ties] = estimate;
  if (mcse < least_spread) return {};
  const auto n = static_cast<double>(count);
  const double variance = mcse * mcse * n;
  if (range.of_differences) {
    const double differing = std::max(1.0, n - static_cast<double>(ties));
    // Differences of both signs cancel in the mean, and their own size is then the better guide.
    return {differing, 2 * std::min(variance / std::abs(mean), std::sqrt(variance * n / differing)),
            mean > 0};
  }
  const double below = mean - range.lowest;
  const double above = range.highest - mean;
  const double near = std::max(std::min(below, above), least_spread);
  if (std::isinf(near)) return {n};
  // In the middle of the range neither tail is the longer.
  const double lopsided = 1 - near / std::max(below, above);
  return {std::min(n, std::pow(near / mcse, 2)), 2 * lopsided * variance / near, below < above};
}

}  // namespace

Interval mean_interval(const MeanEstimate& estimate, double tail) {
  const double mean = estimate.mean;
  if (estimate.count < 2 || !std::isfinite(mean) || !std::isfinite(estimate.mcse)) return {};
  const auto n = static_cast<double>(estimate.count);
  const TailQuantiles quantiles = tail_quantiles(estimate.count, tail);
  const Pile pile = pile_of(estimate);
  const double unseen_share = std::exp(-pile.carriers) * -std::expm1(std::log(tail) / n);
  const auto reach = [&](double room, bool is_long) {
    const double growth = std::max(is_long ? pile.growth : 0, estimate.mcse * std::sqrt(n) / 2);
    const double jump = std::isinf(room) ? std::max(1.0, std::abs(mean)) : room;
    const double half = (quantiles.student * quantiles.normal * growth / n + unseen_share * jump) / 2;
    return half + std::hypot(half, quantiles.student * estimate.mcse);
  };
  const ValueRange& range = estimate.range;
  return {std::max(range.lowest, mean - reach(mean - range.lowest, !pile.tail_is_upper)),
          std::min(range.highest, mean + reach(range.highest - mean, pile.tail_is_upper))};
}

Interval difference_interval(const MeanEstimate& first, const MeanEstimate& second, double tail) {
  const Interval a = mean_interval(first, tail);
  const Interval b = mean_interval(second, tail);
  const double difference = first.mean - second.mean;
  return {difference - std::hypot(first.mean - a.lower, b.upper - second.mean),
          difference + std::hypot(a.upper - first.mean, second.mean - b.lower)};
}

double tail_beyond(double errors) { return std::max(1e-30, std::erfc(errors / std::numbers::sqrt2) / 2); }

double cautious_error(const MeanEstimate& estimate) {
  const Interval interval = mean_interval(estimate);
  const double arm = std::max(estimate.mean - interval.lower, interval.upper - estimate.mean);
  return std::max(arm / band_errors, estimate.mcse);
}

MeanEstimate projected(const MeanEstimate& estimate, std::int64_t count) {
  const double factor = static_cast<double>(count) / static_cast<double>(estimate.count);
  return {estimate.mean, estimate.mcse / std::sqrt(factor), count, estimate.range,
          std::llround(static_cast<double>(estimate.ties) * factor)};
}

std::int64_t repetitions_for(const MeanEstimate& estimate, double error) {
  const std::int64_t needed =
      least_count([&](std::int64_t count) { return cautious_error(projected(estimate, count)) <= error; });
  return needed > 0 ? needed : most_repetitions;
}

bool error_understates(double mean, double mcse, const Interval& interval) {
  return std::max(mean - interval.lower, interval.upper - mean) > 3 * mcse;
}

std::string estimate_text(double mean, double mcse, const Interval& interval) {
  if (std::isnan(mean)) return "NA";
  if (std::isnan(mcse)) return fmt::format("{:.3f}", mean);
  const bool has_spread = mcse >= least_spread;
  const double finest = has_spread ? mcse : interval.upper - interval.lower;
  const int decimals =
      finest > 0 && finest < 0.00095 ? static_cast<int>(std::ceil(-std::log10(finest / 0.95))) : 3;
  std::string text = fmt::format("{0:.{2}f} ± {1:.{3}f}", mean, mcse, decimals, has_spread ? decimals : 0);
  if (error_understates(mean, mcse, interval))
    text += fmt::format(" [{0:.{2}f}, {1:.{2}f}]", interval.lower, interval.upper, decimals);
  return text;
}

std::string estimate_text(const MeanEstimate& estimate) {
  return estimate_text(estimate.mean, estimate.mcse, mean_interval(estimate));
}

}  // namespace tvnet
