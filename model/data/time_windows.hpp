#pragma once

#include <span>
#include <vector>

#include "model/data/time_groups.hpp"
#include "model/kernels/screening_kernel.hpp"

namespace tvnet {

/// The runs of time over which an edge might hold, for ScreeningScore::windows: all groups, and the ways
/// from a group down to a later one. With more than 12 steps, only every few groups start or end one.
std::vector<TimeWindow> time_windows(const TimeGroups& groups);

/// `tiles` holds a tile of correlations for each group, times the group's share of the degrees of freedom,
/// and room for one more. It is overwritten. Both spans are aligned.
void score_windows(const TimeGroups& groups, std::span<const TimeWindow> windows, std::span<float> tiles,
                   std::span<float> scores);

}  // namespace tvnet
