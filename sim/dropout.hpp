#pragma once

#include <vector>

#include "model/base/parameter.hpp"
#include "model/base/random.hpp"
#include "sim/generator.hpp"

namespace tvnet {

/// The keys dropout_omega, dropout_share and dropout_order.
std::vector<Parameter> dropout_parameters();

/// Throws InputError for keys that do not go together.
void check_dropout(const Settings& settings);

/// ZIFA's dropout (Pierson and Yau, 2015): a value x becomes 0 with probability exp(-omega x²). ZIFA models
/// log counts, so a count n is judged as x = log(1 + n). Also sets the simulation's dropout rate.
///
/// With U uniform, x drops when omega < -log(U) / x². So the omega for a `dropout_share` is a quantile of
/// those limits, and meets the share in every data set, unless more values than that are 0 already.
///
/// With `dropout_order = "before-noise"`, x is the node's profile, and the noise stays. With
/// "after-standardizing", each node is centred, and x is in standard deviations. The scale itself is kept,
/// so that the true coefficients hold.
void drop_out(Simulation& simulation, const Settings& settings, Rng rng);

}  // namespace tvnet
