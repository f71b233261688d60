#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "model/kernels/aligned.hpp"

namespace tvnet {

double mean_of_series(std::span<const double> series);

struct SampleMoments {
  double mean = 0;
  /// With divisor n - 1.
  double variance = 0;
};

SampleMoments sample_moments(std::span<const double> series);

/// The autocovariances c(k) = sum_i (x_i - mean)(x_{i+k} - mean) / n of a series, computed only as far as
/// they are asked for. A chain that mixes needs a few lags, each one dot product. One that does not needs
/// nearly all, so past a point they all come from one Fourier transform.
class Autocovariance {
 public:
  explicit Autocovariance(std::span<const double> series);

  [[nodiscard]] double mean() const { return mean_; }
  /// `lag` is less than the length of the series.
  double at(std::size_t lag);
  /// Whether the series' standard deviation about its least-squares line is at most `sd`.
  [[nodiscard]] bool is_straight(double sd) const;

 private:
  void compute_all_lags();

  std::size_t size_;
  double mean_;
  /// Followed by zeros.
  AlignedVector<double> centred_;
  std::vector<double> known_;
};

}  // namespace tvnet
