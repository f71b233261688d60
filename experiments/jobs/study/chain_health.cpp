#include "experiments/jobs/study/chain_health.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace tvnet {
namespace {

constexpr double study_rhat_limit = 1.1;
constexpr double study_ess_limit = 50;
constexpr double test_level = 0.05;

/// Sorted. One NaN stands for none, and so carries through to whatever is computed from it.
std::vector<double> defined_values(const std::vector<Convergence>& traces, double Convergence::*member) {
  std::vector<double> values;
  for (const Convergence& trace : traces) {
    if (!std::isnan(trace.*member)) values.push_back(trace.*member);
  }
  std::ranges::sort(values);
  if (values.empty()) values.push_back(std::numeric_limits<double>::quiet_NaN());
  return values;
}

double rejected_share(const std::vector<double>& p_values) {
  if (std::isnan(p_values.front())) return p_values.front();
  const auto rejected = std::ranges::lower_bound(p_values, test_level) - p_values.begin();
  return static_cast<double>(rejected) / static_cast<double>(p_values.size());
}

}  // namespace

std::string chain_limits() {
  return fmt::format(
      "There R-hat passes {}, the median effective sample size is below {}, or the chains are too short to "
      "tell.",
      study_rhat_limit, study_ess_limit);
}

ChainHealth chain_health(const std::vector<Convergence>& traces) {
  const std::vector<double> ess = defined_values(traces, &Convergence::ess);
  ChainHealth health{.ess_median = (ess[(ess.size() - 1) / 2] + ess[ess.size() / 2]) / 2,
                     .ess_min = ess.front(),
                     .rhat_max = defined_values(traces, &Convergence::rhat).back(),
                     .geweke_rejected = rejected_share(defined_values(traces, &Convergence::geweke_p)),
                     .heidel_rejected = rejected_share(defined_values(traces, &Convergence::heidel_p))};
  if (health.rhat_max > study_rhat_limit || health.ess_median < study_ess_limit) {
    health.warning =
        fmt::format("the chains have not converged: R-hat reaches {:.2f} and the median ESS is {:.0f}",
                    health.rhat_max, health.ess_median);
  } else if (!traces.empty() && std::isnan(health.ess_median)) {
    health.warning = "the chains are too short to be diagnosed, or do not move";
  }
  return health;
}

}  // namespace tvnet
