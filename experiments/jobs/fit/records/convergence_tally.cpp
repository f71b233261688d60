#include "experiments/jobs/fit/records/convergence_tally.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <cstddef>

namespace tvnet {

void ConvergenceTally::add(const std::string& name, const TargetFit& fit) {
  const std::int64_t checked_before = checked;
  bool beyond_limits = false;
  for (const CoefficientSummary& coefficient : fit.coefficients) {
    beyond_limits = beyond_limits || coefficient.sd == 0;
    if (std::isnan(coefficient.ess)) continue;
    ++checked;
    geweke_rejections += coefficient.geweke_p < 0.05 ? 1 : 0;
    heidel_rejections += coefficient.heidel_p < 0.05 ? 1 : 0;
    largest_rhat = std::fmax(largest_rhat, coefficient.rhat);
    smallest_ess = std::fmin(smallest_ess, coefficient.ess);
    beyond_limits = beyond_limits || coefficient.rhat > rhat_limit || coefficient.ess < ess_limit;
  }
  if (beyond_limits || (checked == checked_before && !fit.coefficients.empty())) unconverged.push_back(name);
}

std::string ConvergenceTally::summary() const {
  if (checked == 0) return "No coefficient has convergence diagnostics.";
  const double percent = 100.0 / static_cast<double>(checked);
  return fmt::format(
      "Over {} coefficients, the largest R-hat is {:.3f} and the smallest effective sample size {:.0f}. At "
      "the "
      "5% level, Geweke's test rejects {:.1f}% and Heidelberger and Welch's {:.1f}%.",
      checked, largest_rhat, smallest_ess, percent * static_cast<double>(geweke_rejections),
      percent * static_cast<double>(heidel_rejections));
}

std::optional<std::string> ConvergenceTally::warning() const {
  if (unconverged.empty()) return std::nullopt;
  constexpr std::size_t most_named = 5;
  std::string names = unconverged[0];
  for (std::size_t i = 1; i < std::min(most_named, unconverged.size()); ++i) names += ", " + unconverged[i];
  if (unconverged.size() > most_named) names += fmt::format(" and {} more", unconverged.size() - most_named);
  return fmt::format(
      "The chains have not converged for {}: a coefficient has R-hat above {} or an effective sample size "
      "below {}. Raise <<draws>> before relying on these results.",
      names, rhat_limit, ess_limit);
}

}  // namespace tvnet
