#pragma once

#include <vector>

#include "experiments/input/input_options.hpp"
#include "experiments/interfaces/cli/command.hpp"

namespace tvnet {

/// DATA and the flags that say how to read it, for every command that loads a data set. They point into
/// `options`, which must outlive them.
std::vector<Argument> input_arguments(InputOptions& options);

}  // namespace tvnet
