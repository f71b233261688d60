#pragma once

#include <filesystem>

#include "experiments/jobs/fit/problem.hpp"
#include "experiments/jobs/fit/records/plan.hpp"
#include "experiments/jobs/fit/records/results.hpp"

namespace tvnet {

/// The folder draws/ of a fit has a CSV file per target, in the form that R's posterior package reads.

/// Makes sure that draws/ holds no draws of other settings or data. They move to draws-HASH/, and back if
/// their settings return.
void set_aside_other_draws(const std::filesystem::path& fit_folder, const FitPlan& plan);

/// Writes the files that it lacks of this shard's fitted targets.
void save_draws(const std::filesystem::path& fit_folder, FitProblem& problem, const FitResults& results);

}  // namespace tvnet
