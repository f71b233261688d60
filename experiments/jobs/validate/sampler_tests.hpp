#pragma once

#include <string>
#include <vector>

#include "experiments/jobs/validate/cases.hpp"
#include "model/base/key.hpp"

namespace tvnet {

inline constexpr int rank_bins = 20;

/// One quantity's result in one test.
struct QuantityResult {
  std::string quantity;
  double statistic = 0;
  double p_value = 1;
  /// Calibration only: how often the true value had each rank.
  std::vector<int> ranks{};
};

/// Simulation-based calibration (Talts et al., 2018). Parameters and data are drawn from the model, and a
/// chain from the usual random start gives `rank_bins` - 1 thinned draws. If those come from the posterior,
/// the true value's rank among them is uniform. The statistic is Pearson's chi-square.
std::vector<QuantityResult> test_calibration(const ValidationCase& setting, int simulations, const Key& key);

/// Geweke's (2004) joint-distribution test. Alternating a sweep with a new draw of y leaves the joint
/// distribution invariant, so its averages must equal those of direct draws. Each of the short chains starts
/// from a direct draw, which makes their averages independent and unbiased however slowly they mix. The
/// statistic is z.
std::vector<QuantityResult> test_joint_distribution(const ValidationCase& setting, int simulations,
                                                    const Key& key);

}  // namespace tvnet
