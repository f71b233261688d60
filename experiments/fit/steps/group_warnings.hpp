#pragma once

#include <string>
#include <vector>

#include "experiments/input/dataset.hpp"
#include "model/base/parameter.hpp"

namespace tvnet {

/// A sentence for each setting that cannot do its job with these time groups.
std::vector<std::string> group_warnings(const Dataset& data, const Settings& settings);

}  // namespace tvnet
