#pragma once

#include <string>
#include <vector>

#include "experiments/engine/store/store.hpp"
#include "experiments/jobs/study/summary.hpp"

namespace tvnet {

/// Fewer would often stop on an error that is small by chance.
inline constexpr int least_target_repetitions = 10;

/// The design with each scenario's repetitions cut to what its `target_mcse` needs, as far as the store
/// shows.
///
/// A scenario's errors are looked at after 10 repetitions. While the largest is r > 1 times its target after
/// n, the next look is after n r², but from 1.1 n to 2 n. The count is that of the first look that finds r <=
/// 1, that the store lacks a result for, or that reaches the limit. Only the first n results decide a look,
/// so threads, interruptions and any further results in the store change nothing.
Design with_needed_repetitions(const Store& store, Design design);

/// Whether the targets were reached, and what it would take where they were not.
std::vector<std::string> target_error_notes(const Design& design, const StudySummary& summary);

}  // namespace tvnet
