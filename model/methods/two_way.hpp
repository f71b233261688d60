#pragma once

#include <span>

#include "model/methods/method.hpp"
#include "model/sampler/tuning.hpp"

namespace tvnet {

/// The model itself: one regression per target, whose weights are posterior medians.
/// `parameters` are `model_parameters`, with the keys of the methods that share its name.
MethodKind two_way_method(std::vector<Parameter> parameters);

/// Stochastic EM on the regressions of some targets, starting from the input's lambda and k. Throws
/// InputError if they would not fit in memory.
Tuning tune_on_targets(const MethodInput& input, std::span<const int> targets, TuningOptions options,
                       Context& context);

}  // namespace tvnet
