#pragma once

#include <string>
#include <vector>

#include "experiments/jobs/study/config/section.hpp"

namespace tvnet {

/// The kinds of [[figure]] that show results.
const std::vector<std::string>& result_figure_kinds();

/// Gives the fields name, metric, x and versus (the position of a method setting), and adds the metrics that
/// the figure needs to the design.
Design::Illustration read_result_figure(const Section& block, const std::string& kind, Design& design);

}  // namespace tvnet
