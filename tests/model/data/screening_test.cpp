#include "model/data/screening.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/base/random.hpp"
#include "model/kernels/instruction_set.hpp"

namespace tvnet {
namespace {

/// Independent normal genes, until a test changes them.
struct ScreeningData {
  TimeGroups groups;
  std::vector<std::vector<float>> genes;

  ScreeningData(int count, const std::vector<int>& sizes)
      : groups(evenly_spaced(sizes)), genes(count, std::vector<float>(groups.samples())) {
    Rng rng(Key().with("screening"));
    for (auto& gene : genes)
      std::ranges::generate(gene, [&] { return static_cast<float>(3 + rng.normal()); });
  }

  [[nodiscard]] std::vector<Screened> screen(const std::vector<int>& targets,
                                             const ScreeningOptions& options) const {
    const auto read = [&](int gene, int first, auto values) {
      std::copy_n(genes[gene].begin() + first, values.size(), values.begin());
    };
    return Screener({{groups.samples(), static_cast<int>(genes.size()), read}, groups}, options)
        .screen(targets);
  }

  [[nodiscard]] double squared_correlation(int a, int b, int first, int size) const {
    const auto mean = [&](int gene) {
      return std::accumulate(genes[gene].begin() + first, genes[gene].begin() + first + size, 0.0) / size;
    };
    const double mean_a = mean(a);
    const double mean_b = mean(b);
    double aa = 0, ab = 0, bb = 0;
    for (int i = first; i < first + size; ++i) {
      aa += (genes[a][i] - mean_a) * (genes[a][i] - mean_a);
      ab += (genes[a][i] - mean_a) * (genes[b][i] - mean_b);
      bb += (genes[b][i] - mean_b) * (genes[b][i] - mean_b);
    }
    return aa * bb == 0 ? 0 : ab * ab / (aa * bb);
  }

  [[nodiscard]] double score(int a, int b, ScreeningScore kind) const {
    if (kind == ScreeningScore::pooled) return std::sqrt(squared_correlation(a, b, 0, groups.samples()));
    double sum = 0;
    for (int t = 0; t < groups.count(); ++t) {
      sum += (groups.sizes[t] - 1) * squared_correlation(a, b, groups.start(t), groups.sizes[t]);
    }
    return std::sqrt(sum / (groups.samples() - groups.count()));
  }
};

TEST_CASE("screening keeps n / ln n predictors by default, and 300 at most") {
  CHECK(default_screen_size(1557) == 212);
  CHECK(default_screen_size(271) == 48);
  CHECK(default_screen_size(50000) == 300);
  CHECK(default_screen_size(1) == 1);
}

TEST_CASE("screening keeps the highest scores of plain double arithmetic, on every instruction set") {
  ScreeningData data(61, {270, 1, 29});
  std::fill_n(data.genes[5].begin(), 270, 0.0F);
  const std::string original = active_instruction_set();
  for (const std::string& name : available_instruction_sets()) {
    use_instruction_set(name);
    for (const ScreeningScore kind : {ScreeningScore::pooled, ScreeningScore::within_group}) {
      for (const int target : {5, 60}) {
        const Screened kept = data.screen({target}, {9, kind})[0];
        REQUIRE(kept.predictors.size() == 9);
        CHECK(std::ranges::is_sorted(kept.predictors));
        for (int gene = 0; gene < 61; ++gene) {
          const auto j = std::ranges::find(kept.predictors, gene) - kept.predictors.begin();
          if (j < 9) {
            CHECK(std::abs(kept.scores[j] - data.score(target, gene, kind)) < 1e-6);
          } else if (gene != target) {
            CHECK(data.score(target, gene, kind) < std::ranges::min(kept.scores));
          }
        }
      }
    }
  }
  use_instruction_set(original);
}

TEST_CASE("a target's screening scores have the same bits alone, in any block, and among fewer regulators") {
  const ScreeningData data(70, {20, 17});
  std::vector<int> targets(70);
  std::iota(targets.rbegin(), targets.rend(), 0);
  const std::vector<Screened> together = data.screen(targets, {12});
  for (const int i : {0, 17, 33, 69}) {
    const Screened alone = data.screen({targets[i]}, {12})[0];
    CHECK(alone.predictors == together[i].predictors);
    CHECK(alone.scores == together[i].scores);
    CHECK(data.screen({targets[i]}, {.keep = 12, .regulators = alone.predictors})[0].scores == alone.scores);
  }
}

TEST_CASE(
    "the within-group score finds an edge that changes sign, where the pooled one finds a shared trend") {
  ScreeningData data(30, {60, 60});
  for (int i = 0; i < 120; ++i) {
    const bool late = i >= 60;
    data.genes[0][i] += (late ? 1.0F : -1.0F) * (data.genes[7][i] - 3 + 4);
    data.genes[9][i] += late ? 5 : 0;
  }
  CHECK(data.screen({0}, {1, ScreeningScore::within_group})[0].predictors == std::vector{7});
  CHECK(data.screen({0}, {1, ScreeningScore::pooled})[0].predictors == std::vector{9});
}

TEST_CASE(
    "screening leaves out the target, constant genes and other regulators, and breaks ties by position") {
  ScreeningData data(6, {25});
  std::ranges::fill(data.genes[1], 0.1F);
  data.genes[3] = data.genes[4] = data.genes[5] = data.genes[0];
  CHECK(data.screen({0}, {10})[0].predictors == std::vector{2, 3, 4, 5});
  CHECK(data.screen({0}, {2})[0].predictors == std::vector{3, 4});
  CHECK(data.screen({0}, {.keep = 10, .regulators = std::vector{5, 0, 2}})[0].predictors ==
        std::vector{2, 5});
  CHECK(data.screen({0}, {.keep = 10, .regulators = std::vector{0}})[0].predictors.empty());
}

}  // namespace
}  // namespace tvnet
