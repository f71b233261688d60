#pragma once

#include <optional>
#include <string>

#include "analysis/tables/table.hpp"
#include "experiments/jobs/study/config/experiment.hpp"
#include "experiments/jobs/study/external/reply.hpp"
#include "experiments/jobs/study/result.hpp"

namespace tvnet {

/// All that a method leaves of one data set. Any metric, at any rate, can be computed from it.
struct Fit {
  Reply reply;
  /// What is known before it is scored: times, warnings, chosen values and how its chains fared.
  RepetitionResult facts;
  std::optional<ModuleJudgements> modules{};
};

/// Covers seed, scenario and method, and nothing of how a fit is scored. `result_key` adds the repetition.
Key fit_key(const Experiment& experiment, const Design::Row& row);

/// Throws InputError for one that is too large for the store.
std::string pack_fit(const Fit& fit);
/// Empty unless the records keep it.
std::optional<Fit> kept_fit(const Records& records, const Key& fit, int repetition);

/// About what pack_fit gives for this method, if it lists all that it may.
double packed_fit_bytes(const MethodRecipe& method, const GroupedData& data, std::size_t targets);

/// A row for each target, predictor and time that the method listed, with the columns of a reply.
Table estimate_table(const Reply& reply, const GroupedData& data);

}  // namespace tvnet
