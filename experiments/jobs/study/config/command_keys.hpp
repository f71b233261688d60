#pragma once

#include <string>
#include <vector>

#include "experiments/jobs/study/config/grid.hpp"

namespace tvnet {

// The keys that an outside method and an outside generator share.

Parameter timeout_parameter();

/// Every combination of the values in the block's table `parameters`; one empty point if it has none. `taken`
/// are names that it may not use, beside those of the result tables' own columns.
std::vector<GridPoint> own_parameter_grid(const Section& block, const std::vector<std::string>& taken,
                                          const GridLimit& limit);

}  // namespace tvnet
