#pragma once

#include <string>
#include <vector>

#include "experiments/engine/store/store.hpp"
#include "experiments/jobs/study/summary.hpp"

namespace tvnet {

/// The design with each scenario's repetitions cut to what its `target_mcse` needs, as far as the store
/// shows. Only the first n results decide a look after n, so threads, interruptions and any further results
/// in the store change nothing.
Design with_needed_repetitions(const Store& store, Design design);

/// Whether the targets were reached, and what it would take where they were not.
std::vector<std::string> target_error_notes(const Design& design, const StudySummary& summary);

}  // namespace tvnet
