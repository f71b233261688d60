#include "experiments/fit/reported_target.hpp"

#include <algorithm>
#include <cmath>

namespace tvnet {

ReportedTarget reported_target(const FitPlan& plan, const TargetFit& fit,
                               std::span<const float> half_medians) {
  const TargetEstimate& estimate = fit.estimate;
  const std::size_t times = plan.time_labels.size();
  const std::vector<int> strongest = strongest_predictors(estimate, max_reported_paths);
  ReportedTarget target{plan.genes[estimate.target], static_cast<int>(estimate.predictors.size())};
  for (std::size_t i = 0; i < fit.listed.size(); ++i) {
    const int j = fit.listed[i];
    if (!std::ranges::binary_search(strongest, j)) continue;
    ReportedPath& path = target.paths.emplace_back();
    path.predictor = plan.genes[estimate.predictors[j]];
    for (std::size_t t = 0; t < times; ++t) {
      const CoefficientSummary& summary = fit.coefficients[i * times + t];
      path.median.push_back(estimate.weight[j * times + t]);
      path.mean.push_back(summary.mean);
      path.sd.push_back(summary.sd);
      if (!std::isnan(summary.q05)) {
        path.q05.push_back(summary.q05);
        path.q95.push_back(summary.q95);
      }
      path.ess.push_back(summary.ess);
      path.rhat.push_back(summary.rhat);
      path.geweke_p.push_back(summary.geweke_p);
      path.heidel_p.push_back(summary.heidel_p);
      if (!half_medians.empty()) path.half_median.push_back(half_medians[j * times + t]);
    }
  }
  return target;
}

}  // namespace tvnet
