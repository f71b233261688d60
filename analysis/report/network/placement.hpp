#pragma once

#include <span>
#include <utility>
#include <vector>

#include "analysis/report/figures/sketch.hpp"

namespace tvnet {

/// Places the nodes of a small graph in the unit square: each connected component by stress majorisation, so
/// that distances follow path lengths, and the components in rows.
std::vector<SketchPoint> place_nodes(int nodes, std::span<const std::pair<int, int>> links);

}  // namespace tvnet
