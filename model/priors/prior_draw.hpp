#pragma once

#include <vector>

#include "model/base/random.hpp"
#include "model/data/time_groups.hpp"
#include "model/priors/options.hpp"

namespace tvnet {

/// One predictor's path and its correlation.
struct PathDraw {
  std::vector<double> b;
  /// 0 for a prior that has no rho.
  double rho = 0;
  /// The prior's other variables, in its own terms, so that a chain can start from exactly this draw.
  std::vector<double> latent{};
};

/// An exact, independent draw from the prior of predictor j's path. Only the times of `groups` are used.
PathDraw draw_prior_path(const ModelOptions& model, const TimeGroups& groups, int j, Rng& rng);

}  // namespace tvnet
