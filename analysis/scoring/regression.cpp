#include "analysis/scoring/regression.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <functional>
#include <limits>

#include "analysis/scoring/monte_carlo.hpp"

namespace tvnet {
namespace {

/// The level of the intervals that a coverage is about.
/// Estimates have single precision, and another processor rounds them differently.
constexpr double score_round_off = 1e-6;

/// A coverage is best at its nominal level, and a bias at 0.
double ideal_of(const Metric& metric) {
  return metric.better == Better::neither && metric.needs_intervals ? interval_level : 0;
}

double worse_sign(const Metric& metric, double mean) {
  if (metric.better == Better::neither) return mean < ideal_of(metric) ? -1 : 1;
  return metric.better == Better::higher ? -1 : 1;
}

RunScores as_badness(const Metric& metric, RunScores scores) {
  const double sign = worse_sign(metric, scores.estimate.mean);
  const auto turn = [&](double value) { return sign * (value - ideal_of(metric)); };
  const double one_end = turn(metric.range.lowest);
  const double other_end = turn(metric.range.highest);
  scores.estimate.range = {std::min(one_end, other_end), std::max(one_end, other_end)};
  scores.estimate.mean = turn(scores.estimate.mean);
  for (double& value : scores.values) value = turn(value);
  return scores;
}

void sort_from_worst(std::vector<double>& values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  std::ranges::sort(values, std::greater());
}

std::int64_t count_worse_than(const std::vector<double>& sorted, double bound) {
  return std::ranges::lower_bound(sorted, bound + score_round_off, std::greater()) - sorted.begin();
}

double log_choose(std::int64_t n, std::int64_t k) {
  const auto log_factorial = [](std::int64_t m) { return boost::math::lgamma(static_cast<double>(m + 1)); };
  return log_factorial(n) - log_factorial(k) - log_factorial(n - k);
}

/// The chance of at most `few` tails in so many tosses of a fair coin.
double sign_test(std::int64_t few, std::int64_t tosses) {
  if (few >= tosses) return 1;
  return boost::math::ibeta(static_cast<double>(tosses - few), static_cast<double>(few + 1), 0.5);
}

/// Of n + m values in random order, the chance that the first `ours` + `theirs` hold at most `theirs` of the
/// m.
double fisher_test(std::int64_t ours, std::int64_t n, std::int64_t theirs, std::int64_t m) {
  const std::int64_t drawn = ours + theirs;
  double chance = 0;
  for (std::int64_t k = std::max<std::int64_t>(0, drawn - n); k <= theirs; ++k)
    chance += std::exp(log_choose(m, k) + log_choose(n, drawn - k) - log_choose(n + m, drawn));
  return chance;
}

}  // namespace

double unpaired_allowance(const MeanEstimate& current, const MeanEstimate& baseline, double level) {
  const auto n = static_cast<double>(std::max<std::int64_t>(2, current.count));
  const auto m = static_cast<double>(std::max<std::int64_t>(2, baseline.count));
  const double error = std::hypot(current.mcse, baseline.mcse);
  if (std::isnan(error)) return error;
  if (error < least_spread) {
    // The largest chance that any law has of giving one value n times, and then a better one m times.
    const double chance = std::pow(n / (n + m), n) * std::pow(m / (n + m), m);
    return chance > level ? std::numeric_limits<double>::infinity() : 0;
  }
  const auto student = [&](double freedom) {
    return quantile(complement(boost::math::students_t(freedom), level));
  };
  const double welch =
      1 / (std::pow(current.mcse / error, 4) / (n - 1) + std::pow(baseline.mcse / error, 4) / (m - 1));
  const double squares = n * (n - 1) * std::pow(current.mcse, 2) + m * (m - 1) * std::pow(baseline.mcse, 2);
  const double pooled_error = std::sqrt(squares / (n + m - 2) * (1 / n + 1 / m));
  return std::max(error * student(welch), pooled_error * student(n + m - 2));
}

Fall::Fall(const Metric& metric, const RunScores& current, const RunScores& baseline, bool same_data)
    : is_auc_(metric.name == "auc"),
      current_(as_badness(metric, current)),
      baseline_(as_badness(metric, baseline)),
      has_values_(!current.values.empty() && !baseline.values.empty() &&
                  worse_sign(metric, current.estimate.mean) == worse_sign(metric, baseline.estimate.mean)) {
  PairedAccumulator pairs;
  const std::size_t shared = same_data ? std::min(current.values.size(), baseline.values.size()) : 0;
  for (std::size_t i = 0; i < shared; ++i) {
    const double then = baseline_.values[i];
    const double now = std::abs(current_.values[i] - then) <= score_round_off ? then : current_.values[i];
    pairs.add(now, then);
    if (now > then) ++worse_pairs_;
  }
  if (pairs.difference().count() >= 2) {
    const ValueRange& now = current_.estimate.range;
    const ValueRange& then = baseline_.estimate.range;
    paired_ = pairs.estimate(now);
    paired_->range = {now.lowest - then.highest, now.highest - then.lowest, true};
  }
  sort_from_worst(current_.values);
  sort_from_worst(baseline_.values);
}

double Fall::size() const {
  return paired_ ? paired_->mean : current_.estimate.mean - baseline_.estimate.mean;
}

double Fall::at_most() const {
  const double unpaired = difference_interval(current_.estimate, baseline_.estimate).upper;
  return paired_ ? std::min(unpaired, mean_interval(*paired_).upper) : unpaired;
}

std::int64_t Fall::repetitions_to_rule_out(double fall) const {
  if (!(size() < fall)) return 0;
  return least_count([&](std::int64_t count) {
    return (paired_ && mean_interval(projected(*paired_, count)).upper < fall) ||
           difference_interval(projected(current_.estimate, count), projected(baseline_.estimate, count))
                   .upper < fall;
  });
}

double Fall::level_of_each(double level) const {
  return level / (1 + (paired_ ? 2 : 0) + (has_values_ ? 2 : 0));
}

double Fall::paired_allowance(double level) const {
  return paired_->mean - mean_interval(*paired_, level_of_each(level)).lower;
}

double Fall::allowance(double level) const {
  const double unpaired = unpaired_allowance(current_.estimate, baseline_.estimate, level_of_each(level));
  return paired_ ? std::min(unpaired, paired_allowance(level)) : unpaired;
}

std::string Fall::alarm(double level) const {
  if (std::isnan(current_.estimate.mean)) return "it has no value now";
  const double each = level_of_each(level);
  if (paired_ && paired_->mean > paired_allowance(level)) {
    return fmt::format("on the same data sets it is worse by {}, and in {} of {}", estimate_text(*paired_),
                       worse_pairs_, paired_->count);
  }
  const double allowed = unpaired_allowance(current_.estimate, baseline_.estimate, each);
  if (current_.estimate.mean - baseline_.estimate.mean > allowed + score_round_off)
    return fmt::format("Monte Carlo error allows {:.2g}", allowed);
  if (paired_ && has_values_) {
    const std::int64_t differing = paired_->count - paired_->ties;
    if (paired_->mean > 0 && sign_test(differing - worse_pairs_, differing) <= each) {
      return fmt::format("on the same data sets it is worse in {} of {}, and better in {}", worse_pairs_,
                         paired_->count, differing - worse_pairs_);
    }
  }
  const std::string reversal = reversal_alarm();
  return reversal.empty() ? bad_share_alarm(each) : reversal;
}

/// Bad is worse than all of the baseline, or than all but its worst twentieth.
std::string Fall::bad_share_alarm(double level) const {
  if (!has_values_ || baseline_.values.empty()) return {};
  const std::int64_t n = std::ssize(current_.values);
  const std::int64_t m = std::ssize(baseline_.values);
  for (const std::int64_t spared : {std::int64_t{0}, m / 20}) {
    const std::int64_t bad = count_worse_than(current_.values, baseline_.values[spared]);
    if (bad == 0 || fisher_test(bad, n, spared, m) > level) continue;
    return fmt::format("{} of {} repetitions are worse than all {}of the baseline's {}", bad, n,
                       spared > 0 ? fmt::format("but {} ", spared) : "", m);
  }
  return {};
}

/// Five reversed rankings in a hundred are too few for any exact test, but no chance event for a method whose
/// AUC has always been far above that of a guess.
std::string Fall::reversal_alarm() const {
  constexpr double reversed_auc = 0.4;
  constexpr std::int64_t least_reversals = 3;
  constexpr std::int64_t least_baseline = 20;
  const MeanEstimate& then = baseline_.estimate;
  const std::int64_t reversals = count_worse_than(current_.values, -reversed_auc);
  if (!is_auc_ || reversals < least_reversals || then.count < least_baseline) return {};
  // A summary can show that there was no such repetition only by a small spread.
  const double deviations = baseline_.values.empty() ? 7 : 4;
  const double spread = then.mcse * std::sqrt(static_cast<double>(then.count));
  if (-then.mean - deviations * spread < reversed_auc ||
      count_worse_than(baseline_.values, -reversed_auc) > 0)
    return {};
  return fmt::format("it is below {} in {} of {} repetitions, far outside the baseline's spread",
                     reversed_auc, reversals, current_.values.size());
}

}  // namespace tvnet
