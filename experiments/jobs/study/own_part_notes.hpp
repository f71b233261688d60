#pragma once

#include <string>
#include <vector>

#include "experiments/jobs/study/config/design.hpp"
#include "experiments/jobs/study/summary.hpp"

/// What a study must say about the user's own files, truths and methods, a sentence each.
namespace tvnet {

/// Among a result's values where the data had several times, and the truth had none.
inline const std::string static_truth_mark = "static_truth";

/// The files that each pattern matches, and those that are left out.
std::vector<std::string> replicate_notes(const Design& design);

/// Where a truth without times ranks each pair once, and by what.
std::vector<std::string> ranking_notes(const Design& design, const StudySummary& summary);

/// Outside methods whose AUC is so far below 0.5 that their order is probably reversed.
std::vector<std::string> below_chance_warnings(const Design& design, const StudySummary& summary);

}  // namespace tvnet
