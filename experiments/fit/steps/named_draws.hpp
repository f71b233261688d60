#pragma once

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "model/sampler/posterior.hpp"

namespace tvnet {

/// One target's draws as the columns that R's posterior package expects.
struct NamedDraws {
  /// .chain, .iteration and .draw, each from 1.
  std::vector<std::pair<std::string, std::vector<int>>> counters;
  /// a, tau, b[t,GENE] and rho[GENE].
  std::vector<std::pair<std::string, std::vector<float>>> quantities;
};

NamedDraws name_draws(const Posterior& posterior, std::span<const int> predictors,
                      std::span<const std::string> genes, bool group_intercepts);

}  // namespace tvnet
