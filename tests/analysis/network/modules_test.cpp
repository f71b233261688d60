#include "analysis/network/modules.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "analysis/network/communities.hpp"
#include "analysis/network/gene_summaries.hpp"
#include "model/base/random.hpp"
#include "model/methods/method_spec.hpp"

namespace tvnet {
namespace {

/// Three times of 80 cells. All genes share a trend. From time `start` on, those of one module above 0 have a
/// correlation of 0.5.
std::pair<Modules, ModuleControls> find_planted(const std::vector<int>& planted, int start = 0,
                                                int threads = 1) {
  constexpr int cells = 240;
  Rng rng(Key().with("planted modules"));
  std::vector<std::vector<double>> factors(std::ranges::max(planted) + 1, std::vector<double>(cells));
  for (std::vector<double>& factor : factors) std::ranges::generate(factor, [&] { return rng.normal(); });
  std::vector<double> values;
  for (const int number : planted) {
    for (int cell = 0; cell < cells; ++cell) {
      const int time = cell / 80;
      values.push_back(3 * time + rng.normal() + (number > 0 && time >= start ? factors[number][cell] : 0));
    }
  }
  const DataView view{dense_view(values.data(), cells, static_cast<int>(planted.size())),
                      evenly_spaced({80, 80, 80})};
  Context context({.threads = threads});
  const PreparedData data(view, make_method_spec({}, {}).settings, {}, {});
  const ModuleFinder finder(data, Key(), context);
  return {finder.modules(), finder.controls()};
}

std::vector<int> planted_blocks(const std::vector<int>& sizes, int loose) {
  std::vector<int> planted(loose);
  for (int m = 0; m < std::ssize(sizes); ++m) planted.insert(planted.end(), sizes[m], m + 1);
  return planted;
}

TEST_CASE("the adjusted Rand index is that of its closed form") {
  // 2 pairs are shared, of 6 and 3 among 15: (2 - 1.2) / (4.5 - 1.2).
  CHECK(adjusted_rand_index(std::vector{0, 0, 0, 1, 1, 1}, std::vector{0, 0, 1, 1, 2, 2}) ==
        doctest::Approx(8.0 / 33));
  CHECK(adjusted_rand_index(std::vector{4, 4, 4}, std::vector{1, 1, 1}) == 1);
}

TEST_CASE("planted modules are found, largest first, and again in halves") {
  const std::vector<int> planted = planted_blocks({30, 12, 6}, 40);
  const auto [modules, controls] = find_planted(planted);
  CHECK(modules.of_gene == planted);
  CHECK(controls.shuffled_modules == 0);
  CHECK(controls.agreement > 0.9);
  CHECK(find_planted(planted, 0, 2).first.correlations == modules.correlations);
}

TEST_CASE("a module that is larger than a gene's partners stays whole") {
  CHECK(find_planted(planted_blocks({250}, 0)).first.sizes() == std::vector{250});
}

TEST_CASE("hundreds of small modules stay apart") {
  CHECK(find_planted(planted_blocks(std::vector(300, 5), 0)).first.sizes() == std::vector(300, 5));
}

TEST_CASE("a module that forms late keeps one number") {
  const Modules modules = find_planted(planted_blocks({20}, 20), 2).first;
  REQUIRE(modules.count() == 1);
  CHECK(modules.sizes()[0] >= 18);
  CHECK(std::abs(modules.correlations[0][0]) < 0.05);
  CHECK(std::abs(modules.correlations[0][2] - 0.5) < 0.15);
}

TEST_CASE("a shared trend makes no module") {
  const auto [modules, controls] = find_planted(std::vector<int>(200));
  CHECK(modules.count() == 0);
  CHECK(std::isnan(controls.agreement));
}

TEST_CASE("a sample of cells cuts the large groups and keeps the small ones") {
  std::vector<double> values(1030);
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = static_cast<double>(i);
  Context context;
  const DataView view{dense_view(values.data(), 1030, 1), evenly_spaced({500, 30, 500})};
  CHECK(sample_cells(view, 230, Key(), context).groups.sizes == std::vector{100, 30, 100});
  CHECK(sample_cells(view, 1030, Key(), context).groups.sizes == view.groups.sizes);
}

TEST_CASE("a gene's degree and rewiring add up its pairs' probabilities") {
  const TargetEstimate row{.target = 0,
                           .predictors = {1, 2},
                           .probability = {1, 1, 0, 0.5F},
                           .gain = {0, 0, 0, 0.5F},
                           .loss = {0, 0, 0, 0},
                           .flip = {0, 0.1F, 0, 0},
                           .change = {0.1F, 0.1F, 0.5F, 0.5F}};
  const Estimate estimate{3, 2, {row}};
  const auto genes = summarize_genes(estimate, call_edges(estimate, 0.1), {}, std::vector{2, 0, 0});
  REQUIRE(genes.size() == 6);
  CHECK(genes[1].module == 2);
  CHECK(genes[1].degree == doctest::Approx(1.5));
  CHECK(genes[1].degree_sd == doctest::Approx(0.5));
  CHECK(genes[1].rewiring == doctest::Approx(0.6));
  CHECK(genes[1].rewiring_sd == doctest::Approx(std::sqrt(0.34)));
  CHECK(genes[1].called_edges == 1);
  CHECK(genes[5].degree == doctest::Approx(0.5));
}

}  // namespace
}  // namespace tvnet
