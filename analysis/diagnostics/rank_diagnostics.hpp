#pragma once

#include "analysis/diagnostics/sorted_draws.hpp"

namespace tvnet {

struct RankDiagnostics {
  double ess = 0;
  double rhat = 0;
};

/// The diagnostics of Vehtari, Gelman, Simpson, Carpenter and Buerkner (2021). Each chain is split into
/// halves of n draws, dropping the middle draw of an odd length, and each of the S draws left is replaced by
/// the normal score of its average rank r, Phi^-1((r - 3/8) / (S + 1/4)). With W the mean of the halves'
/// variances and V = W (n - 1) / n + the variance of their means,
///
///     R-hat = sqrt(V / W),    rho(k) = 1 - (W - mean autocovariance at lag k) / V,
///     ESS = S / (-1 + 2 sum_k rho(k)),
///
/// where the sum runs over Geyer's initial positive, monotone sequence of pairs. R-hat is the larger of this
/// and the same for the distances from the median, which tells chains apart by their spread.
RankDiagnostics rank_diagnostics(const SortedDraws& sorted, int chains);

}  // namespace tvnet
