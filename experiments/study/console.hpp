#pragma once

#include <string>
#include <vector>

#include "experiments/study/summary.hpp"
#include "experiments/study/verdict.hpp"

namespace tvnet {

/// Lines of cells, the first being the heading, padded into columns. Columns with an empty body are dropped.
std::string aligned_table(const std::vector<std::vector<std::string>>& lines);

/// A heading and a line per row of the design, for a table to go on from: the scenario, the data parameters
/// that vary, the method and its setting.
std::vector<std::vector<std::string>> grid_lines(const Design& design);

/// The means with their errors, then whatever puts them in doubt.
std::string results_text(const Design& design, const StudySummary& summary);

std::string verdicts_text(const std::vector<ClaimVerdict>& verdicts);

}  // namespace tvnet
