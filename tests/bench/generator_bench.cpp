#include <benchmark/benchmark.h>

#include "sim/generator.hpp"

namespace {

/// One data set of the default size, 40 nodes x 200 samples, with one key changed.
void generate(benchmark::State& state, const char* name, const char* key, const tvnet::Value& value) {
  const tvnet::Generator& generator = tvnet::find_generator(name);
  tvnet::Settings settings(generator.parameters);
  settings.set(key, value);
  int repetition = 0;
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(simulate(generator, settings, tvnet::Key().with("repetition", ++repetition)));
  }
}

BENCHMARK_CAPTURE(generate, four_type_chain, "four-type", "sampling", "chain")->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(generate, four_type_exact, "four-type", "sampling", "exact")->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(generate, four_type_gated, "four-type", "gated", true)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(generate, four_type_dropout, "four-type", "dropout_omega", 2.0)
    ->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(generate, rewiring, "rewiring", "graph", "random")->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(generate, rewiring_counts, "rewiring", "counts", true)->Unit(benchmark::kMicrosecond);

}  // namespace
