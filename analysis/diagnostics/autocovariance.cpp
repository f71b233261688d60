#include "analysis/diagnostics/autocovariance.hpp"

#include <Eigen/Core>
#include <array>
#include <bit>
#include <cmath>
#include <complex>
#include <unsupported/Eigen/FFT>

#include "model/kernels/series_kernel.hpp"

namespace tvnet {
namespace {

/// About as many dot products as cost the same as the transforms.
constexpr std::size_t most_direct_lags = 700;

Eigen::Map<const Eigen::ArrayXd> as_array(std::span<const double> values) {
  return {values.data(), std::ssize(values)};
}

}  // namespace

double mean_of_series(std::span<const double> series) {
  return series_kernels().sum(series, 0) / static_cast<double>(series.size());
}

SampleMoments sample_moments(std::span<const double> series) {
  const double mean = mean_of_series(series);
  return {mean, series_kernels().sum_of_squares(series, mean) / static_cast<double>(series.size() - 1)};
}

Autocovariance::Autocovariance(std::span<const double> series)
    : size_(series.size()), mean_(mean_of_series(series)), centred_(size_ + lag_padding) {
  Eigen::Map<Eigen::ArrayXd>(centred_.data(), std::ssize(series)) = as_array(series) - mean_;
}

double Autocovariance::at(std::size_t lag) {
  if (lag >= known_.size() && lag > most_direct_lags) compute_all_lags();
  while (known_.size() <= lag) {
    std::array<double, lags_per_pass> sums{};
    series_kernels().lagged_products({centred_.data(), size_}, known_.size(), sums.data());
    for (const double sum : sums) known_.push_back(sum / static_cast<double>(size_));
  }
  return known_[lag];
}

bool Autocovariance::is_straight(double sd) const {
  const auto n = static_cast<double>(size_);
  // The residuals have the series' second differences, so one large one decides it.
  if (size_ > 2 && std::abs(centred_[0] - 2 * centred_[1] + centred_[2]) > sd * std::sqrt(6 * n))
    return false;
  const auto centred = as_array({centred_.data(), size_});
  const auto time = Eigen::ArrayXd::LinSpaced(centred.size(), (1 - n) / 2, (n - 1) / 2).eval();
  const double slope = (centred * time).sum() / (n * (n * n - 1) / 12);
  return std::sqrt((centred - slope * time).square().sum() / (n - 1)) <= sd;
}

void Autocovariance::compute_all_lags() {
  thread_local Eigen::FFT<double> fft;
  std::vector<double> extended(centred_.begin(), centred_.end());
  extended.resize(std::bit_ceil(2 * size_));  // zeros keep the lags from wrapping around
  std::vector<std::complex<double>> spectrum;
  fft.fwd(spectrum, extended);
  for (std::complex<double>& value : spectrum) value = std::norm(value);
  fft.inv(known_, spectrum);
  known_.resize(size_);
  for (double& value : known_) value /= static_cast<double>(size_);
}

}  // namespace tvnet
