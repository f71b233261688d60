#include <benchmark/benchmark.h>

#include <cmath>
#include <string>
#include <vector>

#include "analysis/checks/checks.hpp"
#include "model/base/random.hpp"

namespace tvnet {
namespace {

/// Clean counts at three times, with a batch that is not in use, so that every rule runs to its end.
void checks_of_meaning(benchmark::State& state) {
  const auto size = static_cast<int>(state.range(0)) / 3;
  Rng rng(Key().with("checks"));
  SparseRows values(state.range(1));
  std::vector<std::string> genes;
  for (auto& gene : values) {
    genes.push_back("g" + std::to_string(genes.size()));
    const double mean = std::exp(rng.normal());
    for (int cell = 0; cell < 3 * size; ++cell) add_entry(gene, cell, static_cast<double>(rng.poisson(mean)));
  }
  std::vector<std::string> cells;
  std::vector<std::string> batches;
  for (int cell = 0; cell < 3 * size; ++cell) {
    cells.push_back("c" + std::to_string(cell));
    batches.push_back(std::to_string(cell % 4));
  }
  CheckedData data{[&](int gene) { return std::span(values[gene]); }, genes, {}, first_numbers(3 * size)};
  data.groups.sizes.assign(3, size);
  data.cells = cells;
  data.columns = {{"batch", batches}};
  for ([[maybe_unused]] auto step : state) benchmark::DoNotOptimize(check_meaning(data, Context()));
}

BENCHMARK(checks_of_meaning)
    ->ArgNames({"cells", "genes"})
    ->Args({300, 20})
    ->Args({300, 60})
    ->Args({3000, 60})
    ->Args({30000, 20})
    ->Args({30000, 60})
    ->Args({3000, 600})
    ->Args({3000, 6000})
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace tvnet
