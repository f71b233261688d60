#pragma once

#include "experiments/engine/store/store.hpp"
#include "experiments/jobs/study/summary.hpp"

namespace tvnet {

/// Reads each of the design's results once, in the order of the repetitions, so that the sums do not depend
/// on threads, shards or interruptions. On the way it writes the two tables that grow with the repetitions,
/// repetitions.csv and failures.csv. `file` is the experiment file that the replay commands name.
StudySummary aggregate_results(const Store& store, const Design& design, const std::string& file);

}  // namespace tvnet
