#pragma once

#include <cstdint>
#include <limits>
#include <string>

/// The one rule by which a study says how sure it is of a mean.
namespace tvnet {

/// The values that one repetition can give.
struct ValueRange {
  double lowest = -std::numeric_limits<double>::infinity();
  double highest = std::numeric_limits<double>::infinity();
  /// Of paired differences, which pile up at 0. Other values pile up at the nearer end of their range.
  bool of_differences = false;

  [[nodiscard]] ValueRange differences() const { return {lowest - highest, highest - lowest, true}; }
};

inline constexpr ValueRange unit_range{0, 1};
inline constexpr ValueRange nonnegative_range{0};

/// A mean over repetitions with its Monte Carlo standard error. Each is NaN where it is not known.
struct MeanEstimate {
  double mean = std::numeric_limits<double>::quiet_NaN();
  double mcse = std::numeric_limits<double>::quiet_NaN();
  std::int64_t count = 0;
  ValueRange range{};
  /// Of paired differences, how many are 0.
  std::int64_t ties = 0;

  /// The other method's lead, of a paired difference.
  [[nodiscard]] MeanEstimate reversed() const { return {0 - mean, mcse, count, range, ties}; }
};

/// Both ends are NaN where nothing can be said.
struct Interval {
  double lower = std::numeric_limits<double>::quiet_NaN();
  double upper = std::numeric_limits<double>::quiet_NaN();
};

/// A smaller standard error is round-off.
inline constexpr double least_spread = 1e-13;

/// What a 95% interval leaves out on each side.
inline constexpr double usual_tail = 0.025;

/// Where the true mean lies, but for the chance `tail` on each side. NaN with fewer than two repetitions.
///
/// Each end lies at the distance h from the mean that solves h² = (t e)² + h (skew + unseen), cut to the
/// range. With the standard error e and Student's quantile t, the first term alone is the usual interval.
///
/// skew = t z g / n lets the variance grow by g for each unit by which the true mean lies further out, as in
/// Wilson's interval. Values that pile up at a distance d from their mean have a long tail on the other side,
/// and a sample that misses the tail has both a wrong mean and a small variance s². There g = 2 s² / d, as
/// for a gamma law of fixed shape. On either side g is at least s / 2, for a skew that cannot be seen.
///
/// unseen = exp(-k) (1 - tail^(1/n)) J allows for values that have not occurred, up to the end of the range
/// at the distance J. k counts the repetitions that carry the spread: (d / e)², or the differences that are
/// not 0. Without spread k = 0, and the interval is Clopper and Pearson's, which holds for any law. Where the
/// range has no end, J is the size of the mean, or 1 if that is more.
///
/// The constants are empirical. tests/calibration measures what they cover.
Interval mean_interval(const MeanEstimate& estimate, double tail = usual_tail);

/// Of first - second from independent repetitions: the distances to the ends add in squares.
Interval difference_interval(const MeanEstimate& first, const MeanEstimate& second, double tail = usual_tail);

/// The chance that a normal value lies more than so many standard errors above its mean.
double tail_beyond(double errors);

/// The standard error that the longer arm of the 95% interval stands for. It tends to `mcse` from above.
double cautious_error(const MeanEstimate& estimate);

/// What `count` repetitions would give with the same mean and spread.
MeanEstimate projected(const MeanEstimate& estimate, std::int64_t count);

inline constexpr std::int64_t most_repetitions = 1'000'000'000;

/// The least count, from 2, of which `is_enough` holds. 0 if `most_repetitions` are too few.
template <typename Predicate>
std::int64_t least_count(const Predicate& is_enough) {
  std::int64_t low = 1;
  std::int64_t high = most_repetitions;
  if (!is_enough(high)) return 0;
  while (high - low > 1) {
    const std::int64_t middle = (low + high) / 2;
    (is_enough(middle) ? high : low) = middle;
  }
  return high;
}

/// About how many repetitions would bring `cautious_error` down to `error`, up to `most_repetitions`.
std::int64_t repetitions_for(const MeanEstimate& estimate, double error);

/// Whether the interval reaches beyond three standard errors, so that the error alone would mislead.
bool error_understates(double mean, double mcse, const Interval& interval);

/// "0.964 ± 0.003", without the error if it is not known, or "NA". It has as many decimals as the error needs
/// not to read as 0, and the interval where the error understates: "1.000 ± 0 [0.692, 1.000]".
std::string estimate_text(double mean, double mcse, const Interval& interval);
std::string estimate_text(const MeanEstimate& estimate);

}  // namespace tvnet
