#pragma once

#include <span>
#include <vector>

#include "experiments/fit/regression_options.hpp"
#include "experiments/interfaces/cli/command.hpp"

namespace tvnet {

/// A flag for each parameter: --burn-in for burn_in, and --no-KEY for one that is true by default. `defaults`
/// replace the parameters' own in the help. A key that comes twice gets one flag.
std::vector<Argument> parameter_arguments(std::span<const Parameter> parameters, const Values& defaults,
                                          Values& values);

/// The arguments of every command that fits data: the input, the targets, the parameters of the method, and
/// then the command's own. They point into `options`, which must outlive them.
std::vector<Argument> regression_arguments(RegressionOptions& options, std::span<const Parameter> parameters,
                                           const Values& defaults, const std::vector<Argument>& own);

}  // namespace tvnet
