#pragma once

#include <string>
#include <vector>

#include "experiments/jobs/study/config/section.hpp"

namespace tvnet {

struct GridPoint {
  Settings settings;
  /// The values on the axes: "lambda=20, k=1".
  std::string label;
};

struct GridLimit {
  /// How many more points there is room for.
  std::size_t room = 0;
  /// "a study may have 1000 scenarios at most"
  std::string rule;
};

/// Every combination of the values that the sections give to the parameters, the key written last varying
/// fastest. Where two sections set a key, the later one holds. A grid past the limit is refused unexpanded.
std::vector<GridPoint> expand_grid(const std::vector<Parameter>& parameters,
                                   const std::vector<Section>& sections, const GridLimit& limit);

}  // namespace tvnet
