#pragma once

#include <vector>

#include "experiments/cli/command.hpp"
#include "experiments/data/input_options.hpp"

namespace tvnet {

/// DATA and the flags that say how to read it, for every command that loads a data set. They point into
/// `options`, which must outlive them.
std::vector<Argument> input_arguments(InputOptions& options);

}  // namespace tvnet
