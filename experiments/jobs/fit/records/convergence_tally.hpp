#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "experiments/jobs/fit/records/target_summary.hpp"

namespace tvnet {

/// A target has not converged if one of its coefficients is beyond either limit. The R-hat of 1.01 that is
/// advised for a single quantity would be passed by chance among thousands: for one converged chain,
/// R-hat is about 1 + chi^2_1 / ESS. The p-values are not used, since 5% of them should fall below 0.05.
inline constexpr double rhat_limit = 1.05;
inline constexpr double ess_limit = 100;

/// The diagnostics of a whole fit.
struct ConvergenceTally {
  /// Coefficients that have diagnostics.
  std::int64_t checked = 0;
  std::int64_t geweke_rejections = 0;
  std::int64_t heidel_rejections = 0;
  /// NaN until a coefficient has been checked.
  double largest_rhat = std::numeric_limits<double>::quiet_NaN();
  double smallest_ess = std::numeric_limits<double>::quiet_NaN();
  /// Includes targets with a coefficient that never moved, or with chains too short for diagnostics.
  std::vector<std::string> unconverged;

  void add(const std::string& name, const TargetFit& fit);
  [[nodiscard]] std::string summary() const;
  [[nodiscard]] std::optional<std::string> warning() const;
};

}  // namespace tvnet
