#pragma once

#include <span>

#include "analysis/network/inference.hpp"
#include "analysis/tables/table.hpp"
#include "experiments/jobs/fit/records/results.hpp"
#include "experiments/jobs/fit/records/target_summary.hpp"

namespace tvnet {

/// One target's rows of "coefficients".
Table coefficient_table(const FitResults& results, const TargetFit& fit, std::span<const float> half_medians);

/// Gives the sink one target's rows of "coefficients", "parameters" and, after a stability check,
/// "stability". `half_medians` is empty for a target with no refit. An empty fit gives the tables' headings
/// alone.
void add_target_rows(const FitResults& results, const TargetFit& fit, std::span<const float> half_medians,
                     const TableSink& sink);

/// "times", "chosen" and, for an inference, "controls". A result folder has these facts in its manifest.
Tables fact_tables(const FitResults& results, const Inference* inference);

}  // namespace tvnet
