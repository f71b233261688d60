#include "analysis/diagnostics/convergence.hpp"

#include <cmath>
#include <limits>

#include "analysis/diagnostics/rank_diagnostics.hpp"
#include "analysis/diagnostics/sorted_draws.hpp"
#include "analysis/diagnostics/stationarity.hpp"

namespace tvnet {
namespace {

constexpr double undefined_diagnostic = std::numeric_limits<double>::quiet_NaN();
constexpr std::size_t shortest_chain = 6;

double smaller_or_nan(double a, double b) { return std::isnan(a) || a < b ? a : b; }

double sidak_corrected(double p, int tests) { return -std::expm1(tests * std::log1p(-p)); }

}  // namespace

Convergence diagnose(std::span<const double> draws, int chains) {
  return diagnose(SortedDraws(draws), chains);
}

Convergence diagnose(const SortedDraws& sorted, int chains) {
  const std::span<const double> draws = sorted.draws();
  const std::size_t length = draws.size() / chains;
  const std::span<const double> values = sorted.values();
  if (length < shortest_chain || !std::isfinite(values.front()) || !std::isfinite(values.back()) ||
      values.front() == values.back()) {
    return {undefined_diagnostic, undefined_diagnostic, undefined_diagnostic, undefined_diagnostic};
  }
  Stationarity smallest{1, 1};
  for (int chain = 0; chain < chains; ++chain) {
    const Stationarity tests = test_stationarity(draws.subspan(chain * length, length));
    smallest = {smaller_or_nan(smallest.geweke_p, tests.geweke_p),
                smaller_or_nan(smallest.heidel_p, tests.heidel_p)};
  }
  const RankDiagnostics ranks = rank_diagnostics(sorted, chains);
  return {ranks.ess, ranks.rhat, sidak_corrected(smallest.geweke_p, chains),
          sidak_corrected(smallest.heidel_p, chains)};
}

}  // namespace tvnet
