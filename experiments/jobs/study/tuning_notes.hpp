#pragma once

#include "experiments/engine/store/store.hpp"
#include "experiments/jobs/study/config/design.hpp"
#include "experiments/jobs/study/summary.hpp"

namespace tvnet {

/// Writes tuning.csv, or removes it if no method is tuned. Adds to the summary which settings won, and warns
/// of winners on the edge of their grid.
void report_tuning(const Store& store, const Design& design, StudySummary& summary);

}  // namespace tvnet
