#pragma once

#include <span>

#include "analysis/report/fit/fit_report.hpp"
#include "experiments/fit/plan.hpp"
#include "experiments/fit/target_fit.hpp"

namespace tvnet {

/// The target's strongest listed paths. `half_medians` is empty for a target with no refit.
ReportedTarget reported_target(const FitPlan& plan, const TargetFit& fit,
                               std::span<const float> half_medians);

}  // namespace tvnet
