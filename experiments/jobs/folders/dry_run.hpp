#pragma once

#include <string>

#include "experiments/engine/records/shard.hpp"
#include "experiments/jobs/fit/problem.hpp"
#include "experiments/jobs/fit/records/plan.hpp"

namespace tvnet {

/// The size of a fit with its memory and time, from what the method learns and a trial of a few targets. It
/// writes nothing.
std::string fit_dry_run_text(FitProblem& problem, const FitPlan& plan, const Shard& shard);

}  // namespace tvnet
