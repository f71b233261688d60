#pragma once

#include <string>
#include <vector>

#include "experiments/jobs/study/config/section.hpp"

namespace tvnet {

/// Refuses a listed value that no row has: such a slip would silently leave rows out.
void check_listed_values(const Section& block, const char* key, const Design& design, const Filter& filter);

/// The `where` of a [[figure]] or a [[table]], which must match a row.
Filter read_shown_rows(const Section& block, const Design& design);

/// The kinds of [[figure]] that show results.
const std::vector<std::string>& result_figure_kinds();

/// Gives the fields name, metric, x, versus (the position of a method setting) and a heat map's y, and adds
/// the metrics that the figure needs to the design.
Design::Illustration read_result_figure(const Section& block, const std::string& kind, Design& design);

}  // namespace tvnet
