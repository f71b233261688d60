#pragma once

#include <span>

#include "model/data/regression.hpp"
#include "model/sampler/chain.hpp"

namespace tvnet {

/// Adds to `sums` each path's mean given all else in the chain's state: predictor after predictor, each with
/// its T values. Their average has the posterior mean as its limit, and varies far less than that of the
/// draws where the prior outweighs the data. Where a prior is not Gaussian given its latent variables, the
/// paths themselves are added.
void add_path_means(const Regression& regression, const Chain& chain, std::span<double> sums);

}  // namespace tvnet
