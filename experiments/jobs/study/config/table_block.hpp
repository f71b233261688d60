#pragma once

#include <array>
#include <string_view>

#include "experiments/jobs/study/config/section.hpp"

namespace tvnet {

/// The tables that a study writes unasked, where it has rows for them.
inline constexpr std::array<std::string_view, 7> own_table_names{
    "summary", "comparisons", "repetitions-needed", "convergence", "expectations", "readings", "timings"};

/// [[table]]. Adds the metrics that the tables need to the design.
void read_table_blocks(const Section& top, Design& design);

}  // namespace tvnet
