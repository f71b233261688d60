#include <benchmark/benchmark.h>

#include "analysis/scoring/metric.hpp"
#include "model/base/random.hpp"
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
  const TrueNetwork& truth = simulation.truth;
  std::vector estimates(32, Estimate{truth.nodes, truth.time_points});
  Rng rng{Key()};
  for (Estimate& estimate : estimates) {
    for (const int target : targets) {
      TargetEstimate& row = estimate.rows.emplace_back(TargetEstimate{target});
      for (int node = 0; node < truth.nodes; ++node) {
        if (node != target) row.predictors.push_back(node);
      }
      row.weight.resize(row.predictors.size() * truth.time_points);
      for (float& weight : row.weight) weight = static_cast<float>(rng.normal());
    }
  }
  std::size_t turn = 0;
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(score_estimates(estimates[++turn % estimates.size()], simulation.truth));
  }
}

BENCHMARK_CAPTURE(score, four_type, "four-type")->Arg(4)->Arg(40)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(score, rewiring, "rewiring")->Arg(4)->Arg(40)->Unit(benchmark::kMicrosecond);

}  // namespace
