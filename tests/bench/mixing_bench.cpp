#include <benchmark/benchmark.h>

#include <algorithm>

#include "analysis/diagnostics/convergence.hpp"
#include "model/data/regression.hpp"
#include "model/priors/prior.hpp"
#include "model/sampler/posterior.hpp"
#include "sim/generator.hpp"
#include "tests/support/standardize.hpp"

namespace tvnet {
namespace {

double median_ess(std::vector<double> values) {
  std::ranges::sort(values);
  return values.empty() ? 0 : values[values.size() / 2];
}

/// Median effective samples per second, for the first node of a default four-type data set.
void measure_mixing(benchmark::State& state, const std::string& prior) {
  const Generator& generator = find_generator("four-type");
  GroupedData data = simulate(generator, Settings(generator.parameters), Key()).data;
  testing::standardize(data.values);
  const Regression regression =
      make_regression(data.values.rightCols(data.values.cols() - 1), data.values.col(0), data.groups);
  Posterior posterior;
  for ([[maybe_unused]] auto iteration : state) {
    sample_posterior(regression, {.prior = prior, .lambda = 20, .k = 3}, {.burn_in = 200, .draws = 5000},
                     Key(), posterior);
  }
  std::vector<double> coefficients;
  std::vector<double> rho;
  for (int j = 0; j < posterior.predictors; ++j) {
    for (int t = 0; t < posterior.time_points; ++t)
      coefficients.push_back(diagnose(posterior.coefficients.series(posterior.coefficient(t, j)), 1).ess);
    if (posterior.has_rho) rho.push_back(diagnose(posterior.rho.series(j), 1).ess);
  }
  state.counters["ess_b"] = {median_ess(coefficients), benchmark::Counter::kIsIterationInvariantRate};
  state.counters["ess_rho"] = {median_ess(rho), benchmark::Counter::kIsIterationInvariantRate};
}

const bool mixing_registered = [] {
  for (const PriorKind& kind : prior_kinds()) {
    benchmark::RegisterBenchmark(("mixing/" + kind.name).c_str(), measure_mixing, kind.name)
        ->Unit(benchmark::kMillisecond);
  }
  return true;
}();

}  // namespace
}  // namespace tvnet
