#pragma once

#include <vector>

#include "experiments/fit/regression_options.hpp"
#include "experiments/interfaces/cli/command.hpp"

namespace tvnet {

/// The arguments that `fit` and `tune` share, followed by the command's own. They point into `options`, which
/// must outlive them.
std::vector<Argument> regression_arguments(RegressionOptions& options, const std::vector<Argument>& own);

}  // namespace tvnet
