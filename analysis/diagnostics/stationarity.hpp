#pragma once

#include <span>

namespace tvnet {

struct Stationarity {
  double geweke_p = 0;
  double heidel_p = 0;
};

/// Two tests of one chain, with the defaults of R's coda package. Both rest on S, the spectral density at
/// frequency zero, from the autoregression that AIC picks: S = innovation variance / (1 - sum of its
/// coefficients)^2.
///
/// Geweke (1992) compares the first tenth, A, with the last half, B:
///
///     z = (mean_A - mean_B) / sqrt(S_A / n_A + S_B / n_B).
///
/// Heidelberger and Welch (1983) refer the bridge of partial sums to the Cramer-von Mises distribution,
///
///     I = sum_i (x_1 + ... + x_i - i mean)^2 / (n^2 S_B).
///
/// While that rejects at 5%, another tenth of the chain is dropped from the front, up to four tenths. The
/// p-value is that of the last test made, so values below 0.05 are rarer than 5% at convergence.
Stationarity test_stationarity(std::span<const double> chain);

}  // namespace tvnet
