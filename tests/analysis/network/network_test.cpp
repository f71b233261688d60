#include "analysis/network/network.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <random>
#include <set>
#include <tuple>

#include "analysis/network/selection.hpp"
#include "analysis/network/threshold_sweep.hpp"

namespace tvnet {
namespace {

constexpr int random_genes = 14;
constexpr int random_times = 3;

/// A fit beside its coefficients as a dense array, where all that is missing is 0.
struct RandomFit {
  FittedPaths paths;
  float dense[random_genes][random_genes][random_times] = {};
};

RandomFit random_fit(unsigned seed, double floor = 0) {
  std::mt19937 bits(seed);
  RandomFit fit{{std::vector<std::string>(random_genes), std::vector<std::string>(random_times), floor}};
  for (int target = 0; target < random_genes; ++target) {
    if (bits() % 5 == 0) continue;
    std::vector<int> predictors;
    std::vector<float> medians;
    for (int gene = random_genes - 1; gene >= 0; --gene) {
      if (gene == target || bits() % 2 == 0) continue;
      predictors.push_back(gene);
      for (float& median : fit.dense[target][gene]) {
        median = static_cast<float>(static_cast<int>(bits() % 61) - 30) / 100;
        medians.push_back(median);
      }
    }
    fit.paths.add(target, predictors, medians);
  }
  return fit;
}

using EdgeTriples = std::set<std::tuple<int, int, int>>;

EdgeTriples edges_by_definition(const RandomFit& fit, double threshold, Symmetrize rule) {
  EdgeTriples edges;
  for (int i = 0; i < random_genes; ++i) {
    for (int j = i + 1; j < random_genes; ++j) {
      for (int t = 0; t < random_times; ++t) {
        const bool first = std::abs(fit.dense[i][j][t]) > threshold + 1e-6;
        const bool second = std::abs(fit.dense[j][i][t]) > threshold + 1e-6;
        if (rule == Symmetrize::min ? first && second : first || second) edges.emplace(i, j, t);
      }
    }
  }
  return edges;
}

EdgeTriples edges_in(const Network& network, double threshold) {
  EdgeTriples edges;
  for (const Link& link : links_above(network.links, threshold)) {
    for (int t = 0; t < std::ssize(network.times); ++t) {
      if (is_edge(network.weights_of(link)[t], threshold))
        CHECK(edges.emplace(link.gene1, link.gene2, t).second);
    }
  }
  return edges;
}

/// By spreading the lowest label along the edges until none changes.
NetworkSize size_by_labelling(const EdgeTriples& edges, int time) {
  std::vector<int> labels(random_genes, -1);
  for (int pass = 0; pass < random_genes; ++pass) {
    for (const auto& [i, j, t] : edges) {
      if (t != time) continue;
      labels[i] = labels[j] = std::min(labels[i] < 0 ? i : labels[i], labels[j] < 0 ? j : labels[j]);
    }
  }
  NetworkSize size{std::ranges::count_if(edges, [&](const auto& edge) { return std::get<2>(edge) == time; })};
  for (int label = 0; label < random_genes; ++label) {
    const auto members = static_cast<int>(std::ranges::count(labels, label));
    size.genes += members;
    size.largest_component = std::max(size.largest_component, members);
  }
  return size;
}

/// A - B early and B - C late; D - E, the strongest; and A's fit finds F, which has no fit.
Network chain_network() {
  FittedPaths paths({"A", "B", "C", "D", "E", "F"}, {"early", "late"});
  paths.add(0, std::vector{1, 5}, std::vector{0.3F, 0.0F, 0.0F, 0.2F});
  paths.add(1, std::vector{0, 2}, std::vector{-0.25F, 0.4F, 0.01F, 0.5F});
  paths.add(2, std::vector{1}, std::vector{0.3F, 0.4F});
  paths.add(3, std::vector{4, 0}, std::vector{0.9F, 0.9F, 0.6F, 0.6F});
  paths.add(4, std::vector{3}, std::vector{0.8F, 0.7F});
  return build_network(paths, Symmetrize::min);
}

}  // namespace

TEST_CASE("the edges are those that the definition gives, also where a weight equals the threshold") {
  for (unsigned seed = 1; seed <= 20; ++seed) {
    const RandomFit fit = random_fit(seed);
    for (const Symmetrize rule : {Symmetrize::min, Symmetrize::max}) {
      const Network network = build_network(fit.paths, rule);
      for (const double threshold : {0.0, 0.05, 0.1, 0.22, 0.3}) {
        CHECK(edges_in(network, threshold) == edges_by_definition(fit, threshold, rule));
      }
    }
  }
}

TEST_CASE("a floor changes no network whose threshold is at least as high") {
  const RandomFit fit = random_fit(1, 0.2);
  const EdgeTriples edges = edges_in(build_network(fit.paths, Symmetrize::min), 0.2);
  CHECK(!edges.empty());
  CHECK(edges == edges_by_definition(fit, 0.2, Symmetrize::min));
}

TEST_CASE("the sweep counts what a separate search at each threshold and time finds") {
  for (unsigned seed = 1; seed <= 10; ++seed) {
    const RandomFit fit = random_fit(seed);
    const auto steps = sweep_threshold(build_network(fit.paths, Symmetrize::min), 0.15);
    CHECK(steps.front().threshold == 0);
    CHECK(std::ranges::count(steps, 0.15, &SweepStep::threshold) == 1);
    CHECK(edges_by_definition(fit, steps.back().threshold, Symmetrize::min).empty());
    for (const SweepStep& step : steps) {
      for (int t = 0; t < random_times; ++t) {
        const NetworkSize size =
            size_by_labelling(edges_by_definition(fit, step.threshold, Symmetrize::min), t);
        CHECK(step.sizes[t].edges == size.edges);
        CHECK(step.sizes[t].genes == size.genes);
        CHECK(step.sizes[t].largest_component == size.largest_component);
      }
    }
  }
}

TEST_CASE("a weight is the smaller of the two coefficients, with its sign") {
  const Network network = chain_network();
  REQUIRE(network.links.size() == 3);
  CHECK(std::ranges::equal(network.weights_of(network.links[0]), std::vector{0.8F, 0.7F}));
  CHECK(std::ranges::equal(network.weights_of(network.links[1]), std::vector{0.01F, 0.4F}));
  CHECK(std::ranges::equal(network.weights_of(network.links[2]), std::vector{-0.25F, 0.0F}));
}

TEST_CASE("a neighbourhood and the largest component follow the edges of all times") {
  const Network network = chain_network();
  CHECK(neighbourhood(network, 0.05, 0, 1) == GeneSet{true, true, false, false, false, false});
  CHECK(neighbourhood(network, 0.05, 0, 2) == GeneSet{true, true, true, false, false, false});
  CHECK(largest_component(network, 0.05) == GeneSet{true, true, true, false, false, false});
  CHECK(largest_component(network, 0.3) == GeneSet{false, false, false, true, true, false});
  CHECK(largest_component(network, 1) == GeneSet(6));
}

TEST_CASE("a neighbour is missing if it has no fit, and not if its fit screened the pair out") {
  const Network network = chain_network();
  CHECK(missing_neighbours(network, 0.05) == std::vector{5});
  CHECK(missing_neighbours(network, 0.2).empty());
}

}  // namespace tvnet
