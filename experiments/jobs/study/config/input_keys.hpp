#pragma once

#include <string>
#include <vector>

#include "experiments/io/input_options.hpp"
#include "experiments/jobs/study/config/section.hpp"
#include "model/base/parameter.hpp"

namespace tvnet {

// Keys of an experiment file that are options of the input, and mean what those do.

/// Each is listed only if it is set. `time` is the default of that key.
std::vector<Parameter> input_parameters(const std::vector<std::string>& keys, const std::string& time);

/// From the values of those keys, and the block's lists `order` and `ignore`.
InputOptions input_of(const Settings& settings, const Section& block);

}  // namespace tvnet
