#include "analysis/diagnostics/stationarity.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <boost/math/special_functions/bessel.hpp>
#include <cmath>
#include <limits>
#include <numbers>
#include <vector>

#include "analysis/diagnostics/autocovariance.hpp"

namespace tvnet {
namespace {

struct ChainWindow {
  double size = 0;
  double mean = 0;
  double spectrum = 0;
};

/// Fits every order by the Levinson-Durbin recursion on the Yule-Walker equations.
ChainWindow describe_window(std::span<const double> series) {
  constexpr double flat_sd = 1.5e-8;
  const auto n = static_cast<double>(series.size());
  Autocovariance covariance(series);
  ChainWindow window{n, covariance.mean(), 0};
  if (covariance.is_straight(flat_sd)) return window;

  const auto highest_order = static_cast<std::size_t>(std::min(n - 1, 10 * std::log10(n)));
  std::vector<double> coefficients;
  std::vector<double> previous;
  double variance = covariance.at(0);
  double one_minus_sum = 1;
  double best_aic = std::numeric_limits<double>::infinity();
  for (std::size_t order = 0;; ++order) {
    if (const double aic = n * std::log(variance) + 2 * static_cast<double>(order); aic < best_aic) {
      best_aic = aic;
      window.spectrum = variance * n / (n - static_cast<double>(order) - 1) / (one_minus_sum * one_minus_sum);
    }
    if (order == highest_order) return window;
    double partial = covariance.at(order + 1);
    for (std::size_t i = 0; i < order; ++i) partial -= coefficients[i] * covariance.at(order - i);
    partial /= variance;
    previous = coefficients;
    for (std::size_t i = 0; i < order; ++i) coefficients[i] -= partial * previous[order - 1 - i];
    coefficients.push_back(partial);
    variance *= 1 - partial * partial;
    one_minus_sum *= 1 - partial;
  }
}

/// The series of Anderson and Darling (1952), cut after four terms as in coda. That is too few beyond a
/// statistic of about 3, where the result falls away from 1 again.
double cramer_von_mises_cdf(double statistic) {
  using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  const double largest_exponent = -std::log(1e-5);
  double sum = 0;
  double binomial = 1;  // Gamma(k + 1/2) / (Gamma(1/2) k!)
  for (int k = 0; k < 4; ++k) {
    const double m = 4 * k + 1;
    const double u = m * m / (16 * statistic);
    if (u > largest_exponent) break;
    if (!(u > 0)) return std::numeric_limits<double>::quiet_NaN();
    const double bessel = boost::math::cyl_bessel_k(0.25, u, InDoubles());
    sum += binomial * std::sqrt(m / statistic) / std::numbers::pi * std::exp(-u) * bessel;
    binomial *= (k + 0.5) / (k + 1);
  }
  return sum;
}

/// Each partial sum waits for the last, so the quarters of the series are summed side by side, each from 0.
double bridge_statistic(std::span<const double> series, double spectrum) {
  const double mean = mean_of_series(series);
  const std::size_t length = series.size() / 4;
  Eigen::Array4d ends = Eigen::Array4d::Zero();
  Eigen::Array4d sums = ends;
  Eigen::Array4d own_squares = ends;
  for (std::size_t i = 0; i < length; ++i) {
    ends +=
        Eigen::Array4d(series[i], series[length + i], series[2 * length + i], series[3 * length + i]) - mean;
    sums += ends;
    own_squares += ends.square();
  }
  double bridge = 0;
  double squares = 0;
  for (int quarter = 0; quarter < 4; ++quarter) {
    squares += own_squares[quarter] + bridge * (2 * sums[quarter] + bridge * static_cast<double>(length));
    bridge += ends[quarter];
  }
  for (const double value : series.subspan(4 * length)) {
    bridge += value - mean;
    squares += bridge * bridge;
  }
  const auto n = static_cast<double>(series.size());
  return squares / (n * n * spectrum);
}

double heidelberger_welch_p(std::span<const double> chain, double spectrum) {
  double p = std::numeric_limits<double>::quiet_NaN();
  if (spectrum == 0 || !std::isfinite(spectrum)) return p;
  const std::size_t n = chain.size();
  for (std::size_t tenths = 0; 10 + tenths * n <= 5 * n; ++tenths) {
    p = 1 - cramer_von_mises_cdf(bridge_statistic(chain.subspan((tenths * n + 9) / 10), spectrum));
    if (p > 0.05) break;
  }
  return p;
}

}  // namespace

Stationarity test_stationarity(std::span<const double> chain) {
  const auto first_tenth =
      static_cast<std::size_t>(std::ceil(1 + 0.1 * static_cast<double>(chain.size() - 1)));
  const ChainWindow early = describe_window(chain.first(first_tenth));
  const ChainWindow late = describe_window(chain.subspan((chain.size() - 1) / 2));
  const double z =
      (early.mean - late.mean) / std::sqrt(early.spectrum / early.size + late.spectrum / late.size);
  return {std::erfc(std::abs(z) / std::numbers::sqrt2), heidelberger_welch_p(chain, late.spectrum)};
}

}  // namespace tvnet
