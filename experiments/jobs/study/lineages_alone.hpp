#pragma once

#include <functional>

#include "model/data/data_view.hpp"
#include "model/methods/estimate.hpp"

namespace tvnet {

/// What a tree is compared with: fits each line from the root to a leaf as a time course of its own. A group
/// on several lines gets the mean of their values, and a pair's probability of change is its largest on any
/// line. The chosen values are those of the first line.
Estimate fit_lineages_alone(const DataView& data, const std::function<Estimate(const DataView&)>& fit);

}  // namespace tvnet
