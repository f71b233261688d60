#include "analysis/diagnostics/autocovariance.hpp"

#include <Eigen/Core>
#include <bit>
#include <cmath>
#include <complex>
#include <unsupported/Eigen/FFT>

namespace tvnet {
namespace {

/// About as many dot products as cost the same as the transforms.
constexpr std::size_t most_direct_lags = 256;

Eigen::Map<const Eigen::ArrayXd> as_array(std::span<const double> values) {
  return {values.data(), std::ssize(values)};
}

/// Eigen sums an expression in an order that does not depend on the address, unlike a plain array.
double mean_of_series(std::span<const double> series) {
  return (as_array(series) + 0.0).sum() / static_cast<double>(series.size());
}

}  // namespace

SampleMoments sample_moments(std::span<const double> series) {
  const double mean = mean_of_series(series);
  return {mean, (as_array(series) - mean).square().sum() / static_cast<double>(series.size() - 1)};
}

Autocovariance::Autocovariance(std::span<const double> series)
    : mean_(mean_of_series(series)), centred_(series.begin(), series.end()) {
  for (double& value : centred_) value -= mean_;
}

double Autocovariance::at(std::size_t lag) {
  if (lag >= known_.size() && lag > most_direct_lags) compute_all_lags();
  const std::span<const double> series = centred_;
  while (known_.size() <= lag) {
    const std::size_t overlap = series.size() - known_.size();
    const double sum = (as_array(series.first(overlap)) * as_array(series.last(overlap))).sum();
    known_.push_back(sum / static_cast<double>(series.size()));
  }
  return known_[lag];
}

double Autocovariance::detrended_sd() const {
  const auto n = static_cast<double>(centred_.size());
  const auto time = Eigen::ArrayXd::LinSpaced(std::ssize(centred_), (1 - n) / 2, (n - 1) / 2).eval();
  const double slope = (as_array(centred_) * time).sum() / (n * (n * n - 1) / 12);
  return std::sqrt((as_array(centred_) - slope * time).square().sum() / (n - 1));
}

void Autocovariance::compute_all_lags() {
  thread_local Eigen::FFT<double> fft;
  std::vector<double> extended = centred_;
  extended.resize(std::bit_ceil(2 * centred_.size()));  // zeros keep the lags from wrapping around
  std::vector<std::complex<double>> spectrum;
  fft.fwd(spectrum, extended);
  for (std::complex<double>& value : spectrum) value = std::norm(value);
  fft.inv(known_, spectrum);
  known_.resize(centred_.size());
  for (double& value : known_) value /= static_cast<double>(centred_.size());
}

}  // namespace tvnet
