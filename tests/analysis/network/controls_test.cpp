#include "analysis/network/controls.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <set>
#include <string>
#include <vector>

#include "analysis/network/called_network.hpp"
#include "analysis/network/inference.hpp"

namespace tvnet {
namespace {

std::vector<double> values_of_gene(const MatrixView& view, int gene) {
  std::vector<double> values(view.samples());
  view.read(gene, 0, values);
  return values;
}

/// Every gene holds its samples' numbers, and so does a covariate.
struct NumberedSamples {
  TimeGroups groups = evenly_spaced({20, 1, 31});
  std::vector<double> values;
  std::vector<std::string> names{"a", "b"};
  std::vector<Covariate> covariates{{"number", std::vector<double>(52)}};

  NumberedSamples() {
    std::iota(covariates[0].values.begin(), covariates[0].values.end(), 0.0);
    for (int gene = 0; gene < 2; ++gene)
      values.insert(values.end(), covariates[0].values.begin(), covariates[0].values.end());
  }
  [[nodiscard]] DataView view() const {
    const MatrixView matrix = dense_view(values.data(), 52, 2);
    return {matrix, groups, names, covariates, matrix};
  }
};

/// One row, for gene 0 on genes 1, 2, ... at two times, with a weight of `sign` where the probability is 1.
HalfEstimate half_with(const std::vector<float>& signs, const std::vector<float>& elsewhere) {
  TargetEstimate row{0, {1, 2, 3}, signs};
  for (const float sign : signs) row.probability.push_back(std::abs(sign));
  return {{4, 2, {row}}, {4, 2, {{0, row.predictors, elsewhere}}}};
}

TEST_CASE("shuffling keeps each gene's values within each time, in an order that follows its name") {
  NumberedSamples data;
  Context context;
  const ResampledData shuffled(data.view(), Key(), context);
  const std::vector<double> a = values_of_gene(shuffled.view().values, 0);
  const std::vector<double> b = values_of_gene(shuffled.view().values, 1);
  CHECK(a != b);
  CHECK(values_of_gene(shuffled.view().all_genes, 0) != data.covariates[0].values);
  for (std::vector<double> values : {a, b}) {
    CHECK(values != data.covariates[0].values);
    std::sort(values.begin(), values.begin() + 20);
    std::sort(values.begin() + 21, values.end());
    CHECK(values == data.covariates[0].values);
  }
  std::vector<double> part(10);
  shuffled_view(data.view().values, data.groups, Key(), data.names).read(1, 15, part);
  CHECK(part == std::vector(b.begin() + 15, b.begin() + 25));
  std::swap(data.names[0], data.names[1]);
  CHECK(values_of_gene(ResampledData(data.view(), Key(), context).view().values, 0) == b);
}

TEST_CASE("halves split each time, and keep each sample with its covariates") {
  const NumberedSamples data;
  const auto halves = random_halves(data.groups, Key());
  std::multiset<double> seen;
  for (std::size_t i = 0; i < 2; ++i) {
    Context context;
    const ResampledData half(data.view(), halves[i], context);
    CHECK(half.view().groups.sizes == std::vector{10, 1, i == 0 ? 16 : 15});
    const std::vector<double> values = values_of_gene(half.view().values, 1);
    CHECK(values == half.view().covariates[0].values);
    CHECK(values == values_of_gene(half.view().all_genes, 0));
    CHECK(values[10] == 20);
    seen.insert(values.begin(), values.end());
  }
  for (int sample = 0; sample < 52; ++sample) CHECK(seen.count(sample) == (sample == 20 ? 2 : 1));
}

TEST_CASE("a half's pair is confirmed by the called signs at the called times alone") {
  const HalfEstimate first = half_with({1, 0, 1, -1, -1, 0}, {1.7F, -9, 1.2F, -1.2F, 5, -9});
  const HalfEstimate second = half_with({0, 1, 0, 0, 0, 0}, {9, 1.6F, 9, 9, 9, 9});
  const Controls controls = count_controls({first.estimate, {first, second}}, 0.1);
  CHECK(controls.shuffled_pairs == 3);
  REQUIRE(controls.halves);
  CHECK(controls.halves->pairs == std::array<std::int64_t, 2>{3, 1});
  CHECK(controls.halves->confirmed == std::array<std::int64_t, 2>{2, 0});
  CHECK(controls.halves->called_in_both == 1);
}

TEST_CASE("an inference warns when shuffled data give more pairs than its rate allows") {
  const Estimate three = half_with({1, 0, 1, -1, -1, 0}, {}).estimate;
  const Estimate none = half_with(std::vector<float>(6), {}).estimate;
  CHECK(InferenceEstimates{three, ControlEstimates{three}}.at(0.1).warnings().size() == 1);
  CHECK(InferenceEstimates{three, ControlEstimates{none}}.at(0.1).warnings().empty());
  CHECK(InferenceEstimates{none}.at(0.1).findings({}, {}).front().find("empty") != std::string::npos);
}

TEST_CASE("a called network has its calls as edges, and no others") {
  const Estimate estimate = half_with({0.95F, 0, 0, -1, 0.2F, 0}, {}).estimate;
  const Network network =
      called_network(estimate, call_edges(estimate, 0.1), {"a", "b", "c", "d"}, {"1", "2"});
  REQUIRE(network.links.size() == 2);
  CHECK(network.links[0].gene2 == 2);
  CHECK(std::ranges::equal(network.weights_of(network.links[0]), std::vector{0.0F, -1.0F}));
  CHECK(std::ranges::equal(network.weights_of(network.links[1]), std::vector{0.95F, 0.0F}));
}

}  // namespace
}  // namespace tvnet
