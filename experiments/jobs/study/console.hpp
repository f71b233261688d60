#pragma once

#include <string>
#include <vector>

#include "experiments/jobs/study/summary.hpp"
#include "experiments/jobs/study/verdict.hpp"

namespace tvnet {

/// A heading and a line per row of the design, for a table to go on from: the scenario, the data parameters
/// that vary, the method and its setting.
std::vector<std::vector<std::string>> grid_lines(const Design& design);

/// The means with their errors, then whatever puts them in doubt.
std::string results_text(const Design& design, const StudySummary& summary);

std::string verdicts_text(const std::vector<ClaimVerdict>& verdicts);

}  // namespace tvnet
