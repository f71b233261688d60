#include "experiments/jobs/study/illustrations/kinds.hpp"

namespace tvnet {

const std::vector<FigureKind>& figure_kinds() {
  static const std::vector<FigureKind> kinds{
      prior_paths_figure(),    reverse_exponential_figure(), prior_joint_figure(),
      prior_marginal_figure(), node_types_figure(),
  };
  return kinds;
}

Parameter figure_name_parameter(const std::string& fallback) {
  return {.key = "name",
          .type = ParameterType::text,
          .fallback = fallback,
          .help = "the name of the figure's files"};
}

Axis time_axis(const TimeGroups& groups) {
  Axis axis{"Time t"};
  for (const double time : groups.times) axis.ticks.push_back({time, to_text(time)});
  return axis;
}

}  // namespace tvnet
