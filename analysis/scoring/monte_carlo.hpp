#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "analysis/scoring/uncertainty.hpp"

namespace tvnet {

/// Half the width of a normal 95% interval, in standard errors.
inline constexpr double band_errors = 1.959963984540054;

/// The mean of independent repetitions and its standard error sd / sqrt(n), in constant memory (Welford).
/// The last bits depend on the order of the values, so add them in the order of the repetitions.
class MeanAccumulator {
 public:
  /// NaN, a metric that is not defined for this repetition, is left out.
  void add(double value);

  [[nodiscard]] std::int64_t count() const { return count_; }
  /// NaN without a value.
  [[nodiscard]] double mean() const;
  /// NaN with fewer than two values, like `mcse`.
  [[nodiscard]] double sd() const;
  [[nodiscard]] double mcse() const;
  [[nodiscard]] MeanEstimate estimate(const ValueRange& range) const {
    return {mean(), mcse(), count_, range};
  }

 private:
  std::int64_t count_ = 0;
  double mean_ = 0;
  double squares_ = 0;
};

/// One method's lead over another on the same data sets. What the data sets share cancels, so its error is
/// usually far below that of either mean.
class PairedAccumulator {
 public:
  /// A pair with a NaN is left out.
  void add(double first, double second) {
    difference_.add(first - second);
    if (first == second) ++ties_;
  }
  /// Of first - second.
  [[nodiscard]] const MeanAccumulator& difference() const { return difference_; }
  /// `range` is that of each method's own values.
  [[nodiscard]] MeanEstimate estimate(const ValueRange& range) const {
    return {difference_.mean(), difference_.mcse(), difference_.count(), range.differences(), ties_};
  }

 private:
  MeanAccumulator difference_;
  std::int64_t ties_ = 0;
};

struct CurvePoint {
  /// The false-positive rate or the recall.
  double x = 0;
  double mean = 0;
  double mcse = 0;
  /// The pointwise 95% interval of the mean. NaN with one repetition.
  double lower = 0;
  double upper = 0;
};

/// Averages curves vertically.
class CurveAccumulator {
 public:
  /// Takes `curve_points` values. An empty curve is left out.
  void add(std::span<const float> curve);

  [[nodiscard]] std::int64_t count() const { return points_.empty() ? 0 : points_.front().count(); }
  /// Empty without a curve.
  [[nodiscard]] std::vector<CurvePoint> average() const;
  /// Of ROC curves. They never fall and they end at 1, which narrows the band where all have reached the top.
  [[nodiscard]] std::vector<CurvePoint> rising_average() const;

 private:
  std::vector<MeanAccumulator> points_;
};

}  // namespace tvnet
