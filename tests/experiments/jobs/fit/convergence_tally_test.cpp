#include "experiments/jobs/fit/records/convergence_tally.hpp"

#include <doctest/doctest.h>

#include <limits>

#include "analysis/diagnostics/convergence.hpp"
#include "model/base/random.hpp"

namespace tvnet {
namespace {

TargetFit fit_with_diagnostics(float ess, float rhat) {
  TargetFit fit;
  fit.coefficients = {{0, 1, -1, 1, ess, rhat, 0.5, 0.5}};
  return fit;
}

TEST_CASE("hundreds of converged chains raise no warning, although some R-hats pass 1.01") {
  Rng rng(Key().with("converged"));
  ConvergenceTally tally;
  for (int coefficient = 0; coefficient < 400; ++coefficient) {
    std::vector<double> chain(800);
    double value = 0;
    for (double& draw : chain) draw = value = 0.25 * value + rng.normal();
    const Convergence found = diagnose(chain, 1);
    tally.add("gene", fit_with_diagnostics(static_cast<float>(found.ess), static_cast<float>(found.rhat)));
  }
  CHECK(tally.largest_rhat > 1.01);
  CHECK_FALSE(tally.warning());
}

TEST_CASE("a high R-hat, a low effective size and missing diagnostics each name their target") {
  constexpr float none = std::numeric_limits<float>::quiet_NaN();
  ConvergenceTally tally;
  tally.add("apart", fit_with_diagnostics(500, 1.2F));
  tally.add("fine", fit_with_diagnostics(500, 1));
  tally.add("slow", fit_with_diagnostics(20, 1));
  tally.add("no predictors", {});
  tally.add("short", fit_with_diagnostics(none, none));
  TargetFit stuck = fit_with_diagnostics(500, 1);
  stuck.coefficients.push_back({0, 0, 0, 0, none, none, none, none});
  tally.add("stuck", stuck);
  CHECK(tally.checked == 4);
  CHECK(tally.smallest_ess == 20);
  CHECK(tally.warning()->find("not converged for apart, slow, short, stuck:") != std::string::npos);
}

}  // namespace
}  // namespace tvnet
