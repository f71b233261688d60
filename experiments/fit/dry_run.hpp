#pragma once

#include <string>

#include "experiments/engine/store/shard.hpp"
#include "experiments/fit/plan.hpp"
#include "experiments/fit/problem.hpp"

namespace tvnet {

/// The size of a fit with its memory and time, from what the method learns and a trial of a few targets. It
/// writes nothing.
std::string fit_dry_run_text(FitProblem& problem, const FitPlan& plan, const Shard& shard);

}  // namespace tvnet
