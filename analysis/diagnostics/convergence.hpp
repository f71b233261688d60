#pragma once

#include <span>

namespace tvnet {

/// Convergence diagnostics of one quantity. Each is NaN where it is not defined: for draws that are constant
/// or not finite, or for chains of fewer than 6 draws.
struct Convergence {
  /// Bulk effective sample size and rank-normalised split R-hat (Vehtari et al. 2021), as `ess_bulk` and
  /// `rhat` of R's posterior package.
  double ess = 0;
  double rhat = 0;
  /// Two-sided p-value of Geweke's test, and p-value of Heidelberger and Welch's stationarity test, as
  /// `geweke.diag` and `heidel.diag` of R's coda package. These test one chain. With C chains the result is
  /// 1 - (1 - p)^C for the smallest of their p-values (Sidak's correction).
  double geweke_p = 0;
  double heidel_p = 0;
};

class SortedDraws;

/// `draws` holds `chains` chains of equal length, one after another. Safe to call from several threads.
Convergence diagnose(std::span<const double> draws, int chains);

/// The same, for a caller that has sorted the draws already.
Convergence diagnose(const SortedDraws& sorted, int chains);

}  // namespace tvnet
