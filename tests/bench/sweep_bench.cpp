#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "model/kernels/instruction_set.hpp"
#include "model/sampler/chain.hpp"
#include "model/sampler/posterior.hpp"
#include "tests/support/dense_sampler.hpp"
#include "tests/support/problems.hpp"

namespace tvnet {
namespace {

struct SweepSize {
  std::string name;
  int predictors;
  int samples_per_time;
  int time_points;
  SamplerOptions sampler{.burn_in = 200, .draws = 1000};

  [[nodiscard]] TestProblem problem() const {
    return random_problem(std::vector<int>(time_points, samples_per_time), predictors);
  }
};

void time_sweep(benchmark::State& state, const SweepSize& size, const std::string& prior,
                const std::string& isa) {
  use_instruction_set(isa);
  const Regression regression = size.problem().regression();
  Chain chain(regression, {.prior = prior, .lambda = 20, .k = 20}, Key());
  for ([[maybe_unused]] auto iteration : state) chain.sweep();
  use_instruction_set(available_instruction_sets().front());
}

void time_dense_sweep(benchmark::State& state, const SweepSize& size) {
  const TestProblem problem = size.problem();
  DenseSampler sampler(problem.x, problem.y, problem.groups, {.lambda = 20, .k = 20}, Key());
  for ([[maybe_unused]] auto iteration : state) sampler.sweep();
}

/// From the samples to the medians.
void time_whole_fit(benchmark::State& state, const SweepSize& size) {
  const TestProblem problem = size.problem();
  Posterior posterior;
  for ([[maybe_unused]] auto iteration : state) {
    sample_posterior(problem.regression(), {.lambda = 20, .k = 20}, size.sampler, Key(), posterior);
    benchmark::DoNotOptimize(posterior.coefficients.quantiles(0.5));
  }
  state.counters["per_sweep"] = {static_cast<double>(size.sampler.burn_in + size.sampler.draws),
                                 benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
}

template <typename... Arguments>
void add_benchmark(const std::string& name, const Arguments&... arguments) {
  benchmark::RegisterBenchmark(name.c_str(), arguments...)->Unit(benchmark::kMicrosecond);
}

const bool sweeps_registered = [] {
  const SweepSize study{"study", 39, 25, 8};
  const SweepSize genome{"genome", 212, 195, 8, {}};
  const std::string best = available_instruction_sets().front();
  for (const SweepSize& size : {study, genome}) {
    for (const std::string& isa : available_instruction_sets()) {
      add_benchmark(fmt::format("sweep/{}/published/{}", size.name, isa), time_sweep, size, "published", isa);
    }
    for (const PriorKind& kind : prior_kinds()) {
      if (kind.name != "published")
        add_benchmark(fmt::format("sweep/{}/{}/{}", size.name, kind.name, best), time_sweep, size, kind.name,
                      best);
    }
    add_benchmark("dense_sweep/" + size.name, time_dense_sweep, size);
  }
  for (const SweepSize& size : {study,
                                genome,
                                {"samples_x10", 39, 250, 8},
                                {"predictors_x10", 390, 25, 8},
                                {"times_x10", 39, 25, 80}}) {
    add_benchmark("fit/" + size.name, time_whole_fit, size);
  }
  return true;
}();

}  // namespace
}  // namespace tvnet
