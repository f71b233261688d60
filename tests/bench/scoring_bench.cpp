#include <benchmark/benchmark.h>

#include <cmath>

#include "analysis/scoring/metric.hpp"
#include "model/base/random.hpp"
#include "model/methods/baselines.hpp"
#include "sim/generator.hpp"

namespace {

/// All metrics and both curves of one method, for so many targets among 40 nodes. The estimates take turns,
/// so that the branch predictor cannot learn them.
void score(benchmark::State& state, const char* name) {
  using namespace tvnet;
  const Generator& generator = find_generator(name);
  const Settings settings(generator.parameters);
  const Simulation simulation = simulate(generator, settings, Key());
  const auto targets =
      choose_targets(scenario_shape(generator, settings), static_cast<double>(state.range(0)));
  std::vector estimates(32, blank_estimates({.data = &simulation.data, .targets = targets}));
  Rng rng{Key()};
  for (EdgeEstimates& edges : estimates) {
    for (float& value : edges.score)
      value = std::abs(edges.estimate.emplace_back(static_cast<float>(rng.normal())));
  }
  std::size_t turn = 0;
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(score_estimates(estimates[++turn % estimates.size()], simulation.truth));
  }
}

BENCHMARK_CAPTURE(score, four_type, "four-type")->Arg(4)->Arg(40)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(score, rewiring, "rewiring")->Arg(4)->Arg(40)->Unit(benchmark::kMicrosecond);

}  // namespace
