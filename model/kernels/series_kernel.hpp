#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

/// The passes over one quantity's draws that its diagnostics make.
namespace tvnet {

inline constexpr int lags_per_pass = 8;
/// The zeros that must follow a series whose lagged products are wanted.
inline constexpr std::size_t lag_padding = 16;

struct SeriesRange {
  double low = 0;
  double high = 0;
};

struct SeriesKernels {
  /// The sums of the values' differences from `centre`, and of their squares.
  double (*sum)(std::span<const double> values, double centre) = nullptr;
  double (*sum_of_squares)(std::span<const double> values, double centre) = nullptr;
  /// Writes the sum over i of series[i] series[i + lag] for `lags_per_pass` lags. The first is below the
  /// size.
  void (*lagged_products)(std::span<const double> series, std::size_t first_lag, double* sums) = nullptr;
  /// Of at least one value. With a NaN among them it may be anything.
  SeriesRange (*range)(std::span<const double> values) = nullptr;
  /// Writes the whole part of (value - low) scale, kept from 0 to `top`. NaN gets `top`.
  void (*bin)(std::span<const double> values, double low, double scale, double top,
              std::int32_t* bins) = nullptr;
  /// The first place after `from` whose value is not at least the one before, or else the size.
  std::size_t (*next_descent)(std::span<const double> values, std::size_t from) = nullptr;
};

const SeriesKernels& series_kernels();

}  // namespace tvnet
