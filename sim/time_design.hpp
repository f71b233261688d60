#pragma once

#include <vector>

#include "model/base/parameter.hpp"
#include "model/data/time_groups.hpp"

namespace tvnet {

/// The keys time_points, samples_per_time, group_sizes, times and parents.
std::vector<Parameter> time_design_parameters();

/// Throws InputError where those keys disagree.
TimeGroups time_design(const Settings& settings);

/// The groups' times, shifted and scaled to run from 1 to T. With even gaps and no tree they are 1, 2, ...,
/// T.
std::vector<double> time_positions(const TimeGroups& groups);

}  // namespace tvnet
