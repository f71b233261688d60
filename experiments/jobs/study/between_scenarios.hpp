#pragma once

#include <filesystem>
#include <vector>

#include "experiments/engine/store/store.hpp"
#include "experiments/jobs/study/summary.hpp"

namespace tvnet {

/// In a paired study, the differences between rows of two scenarios that an expectation or a figure asks for,
/// sorted by row, other and metric. Each pairs the repetitions that both rows scored.
std::vector<PairedDifference> differences_between_scenarios(const Store& store, const Design& design);

/// Without any such difference, the file is removed.
void write_between_scenarios(const std::filesystem::path& file, const Design& design,
                             const StudySummary& summary);

}  // namespace tvnet
