#pragma once

#include <filesystem>
#include <vector>

#include "experiments/jobs/study/summary.hpp"
#include "experiments/jobs/study/verdict.hpp"

namespace tvnet {

/// Writes summary.csv, comparisons.csv, roc.csv, precision_recall.csv, convergence.csv and expectations.csv.
/// Each is written even if it has no line, so that none is left over from other settings.
void write_summary_tables(const std::filesystem::path& folder, const Design& design,
                          const StudySummary& summary, const std::vector<ClaimVerdict>& verdicts);

/// Removes them, and the tables that aggregate_results() writes.
void remove_study_tables(const std::filesystem::path& folder);

}  // namespace tvnet
