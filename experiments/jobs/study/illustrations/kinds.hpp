#pragma once

#include "experiments/jobs/study/illustrations/figure_kind.hpp"
#include "model/data/time_groups.hpp"

namespace tvnet {

FigureKind prior_paths_figure();
FigureKind reverse_exponential_figure();
FigureKind prior_joint_figure();
FigureKind prior_marginal_figure();
FigureKind node_types_figure();

/// The key `name`, which every kind has: what its files are called.
Parameter figure_name_parameter(const std::string& fallback);

/// With a tick at each time point.
Axis time_axis(const TimeGroups& groups);

}  // namespace tvnet
