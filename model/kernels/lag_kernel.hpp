#pragma once

#include <cstddef>

namespace tvnet {

inline constexpr int lags_per_pass = 8;
/// The zeros that must follow a series.
inline constexpr std::size_t lag_padding = 16;

/// Writes the sum over i of series[i] series[i + lag] for `lags_per_pass` lags. The first is below `size`.
void sum_lagged_products(const double* series, std::size_t size, std::size_t first_lag, double* sums);

}  // namespace tvnet
