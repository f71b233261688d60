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
  Estimate estimate{random_genes, random_times};
  float dense[random_genes][random_genes][random_times] = {};
};

RandomFit random_fit(unsigned seed, double floor = 0) {
  std::mt19937 bits(seed);
  RandomFit fit;
  for (int target = 0; target < random_genes; ++target) {
    if (bits() % 5 == 0) continue;
    std::vector<int> predictors;
    std::vector<float> medians;
    for (int gene = 0; gene < random_genes; ++gene) {
      if (gene == target || bits() % 2 == 0) continue;
      predictors.push_back(gene);
      for (float& median : fit.dense[target][gene]) {
        median = static_cast<float>(static_cast<int>(bits() % 61) - 30) / 100;
        medians.push_back(median);
      }
    }
    fit.estimate.rows.push_back(without_weak_paths({target, predictors, medians}, floor));
  }
  return fit;
}

Network network_of(const RandomFit& fit, Symmetrize rule) {
  return build_network(fit.estimate, std::vector<std::string>(random_genes),
                       std::vector<std::string>(random_times), rule);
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
  const Estimate estimate{6,
                          2,
                          {{0, {1, 5}, {0.3F, 0.0F, 0.0F, 0.2F}},
                           {1, {0, 2}, {-0.25F, 0.4F, 0.01F, 0.5F}},
                           {2, {1}, {0.3F, 0.4F}},
                           {3, {0, 4}, {0.6F, 0.6F, 0.9F, 0.9F}},
                           {4, {3}, {0.8F, 0.7F}}}};
  return build_network(estimate, {"A", "B", "C", "D", "E", "F"}, {"early", "late"}, Symmetrize::min);
}

}  // namespace

TEST_CASE("the edges are those that the definition gives, also where a weight equals the threshold") {
  for (unsigned seed = 1; seed <= 20; ++seed) {
    const RandomFit fit = random_fit(seed);
    for (const Symmetrize rule : {Symmetrize::min, Symmetrize::max}) {
      const Network network = network_of(fit, rule);
      for (const double threshold : {0.0, 0.05, 0.1, 0.22, 0.3}) {
        CHECK(edges_in(network, threshold) == edges_by_definition(fit, threshold, rule));
      }
    }
  }
}

TEST_CASE("a mean is over the directions that were tried, and symmetrized() gives the same weights") {
  for (unsigned seed = 1; seed <= 20; ++seed) {
    RandomFit fit = random_fit(seed);
    const Network network = network_of(fit, Symmetrize::mean);
    float weights[random_genes][random_genes][random_times] = {};
    for (const Link& link : network.links)
      std::ranges::copy(network.weights_of(link), weights[link.gene1][link.gene2]);
    int wrong = 0;
    for (int i = 0; i < random_genes; ++i) {
      for (int j = i + 1; j < random_genes; ++j) {
        const float tried = network.fitted[i] && network.fitted[j] ? 2 : 1;
        for (int t = 0; t < random_times; ++t)
          wrong += weights[i][j][t] == (fit.dense[i][j][t] + fit.dense[j][i][t]) / tried ? 0 : 1;
      }
    }
    CHECK(wrong == 0);
    CHECK(network.unconfirmed.empty());
    fit.estimate = symmetrized(fit.estimate, Symmetrize::mean);
    CHECK(edges_in(network_of(fit, Symmetrize::max), 0.1) == edges_in(network, 0.1));
  }
}

TEST_CASE("a gene that is no regulator does not halve a mean") {
  Estimate estimate{2, 1, {{0}, {1, {0}, {0.5F}}}};
  const auto weights = [&] { return build_network(estimate, {"A", "B"}, {"t"}, Symmetrize::mean).weights; };
  CHECK(weights() == std::vector{0.25F});
  estimate.regulators = {0};
  CHECK(weights() == std::vector{0.5F});
}

TEST_CASE("a floor changes no network whose threshold is at least as high") {
  const RandomFit fit = random_fit(1, 0.2);
  const EdgeTriples edges = edges_in(network_of(fit, Symmetrize::min), 0.2);
  CHECK(!edges.empty());
  CHECK(edges == edges_by_definition(fit, 0.2, Symmetrize::min));
}

TEST_CASE("the sweep counts what a separate search at each threshold and time finds") {
  for (unsigned seed = 1; seed <= 10; ++seed) {
    const RandomFit fit = random_fit(seed);
    const auto steps = sweep_threshold(network_of(fit, Symmetrize::min), 0.15);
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
