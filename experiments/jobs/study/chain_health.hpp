#pragma once

#include <string>
#include <vector>

#include "analysis/diagnostics/convergence.hpp"

namespace tvnet {

/// A row's diagnosed traces in a few numbers, each NaN if no trace defines it.
struct ChainHealth {
  double ess_median = 0;
  double ess_min = 0;
  double rhat_max = 0;
  /// The share of traces that each test rejects at the 5% level.
  double geweke_rejected = 0;
  double heidel_rejected = 0;
  /// Empty unless the chains look too short.
  std::string warning{};
};

ChainHealth chain_health(const std::vector<Convergence>& traces);

/// What the rows with a warning have in common, in a sentence.
std::string chain_limits();

}  // namespace tvnet
