#include "sim/stage.hpp"

#include "model/base/error.hpp"
#include "tests/sim/scenario.hpp"

using namespace tvnet;
using namespace tvnet::testing;

TEST_CASE("dropout_share is met in every data set, by an omega that gives the same data") {
  for (const double share : {0.0, 0.2, 0.6, 0.95, 1.0}) {
    for (const char* generator : {"four-type", "rewiring"}) {
      const Simulation found = simulated(generator, {{"dropout_share", share}});
      CHECK(std::abs(static_cast<double>((found.data.values.array() == 0).count()) / 8000 - share) < 1e-9);
      CHECK(simulated(generator, {{"dropout_omega", found.dropout_omega.value()}}).data.values ==
            found.data.values);
    }
  }
  // N(0, 1) values drop at the rate (1 + 2 omega)^(-1/2).
  const Simulation normal = simulated("rewiring", {{"persistent_edges", 0.0},
                                                   {"switching_edges", 0.0},
                                                   {"samples_per_time", 500.0},
                                                   {"dropout_share", 0.5}});
  CHECK(std::abs(normal.dropout_omega.value() - 1.5) < 0.04);
}

TEST_CASE("counts that are 0 already count towards dropout_share") {
  const auto with_share = [](double share) {
    return simulated("rewiring", {{"counts", true}, {"zero_share", 0.5}, {"dropout_share", share}});
  };
  CHECK(with_share(0.7).dropout_rate == doctest::Approx(0.7));
  CHECK(std::isinf(with_share(0.3).dropout_omega.value()));
  CHECK(with_share(0.3).dropout_rate > 0.45);
}

TEST_CASE("dropout before the noise takes away the profile alone") {
  const Simulation plain = simulated("four-type", {});
  const Simulation dropped =
      simulated("four-type", {{"dropout_omega", 2.0}, {"dropout_order", "before-noise"}});
  double expected = 0;
  double seen = 0;
  for (int cell = 0; cell < 200; ++cell) {
    for (int node = 0; node < 40; ++node) {
      const double mean = plain.profiles(cell / 25, node);
      const double loss = plain.data.values(cell, node) - dropped.data.values(cell, node);
      const bool is_dropped = std::abs(loss - mean) < 1e-12;
      REQUIRE((is_dropped || loss == 0));
      expected += std::exp(-2 * mean * mean) / 8000;
      seen += is_dropped ? 1.0 / 8000 : 0;
    }
  }
  CHECK(std::abs(seen - expected) < 0.015);
  CHECK(dropped.dropout_rate == doctest::Approx(seen));
}

TEST_CASE("dropout after standardising has the rate of N(0, 1) values, whatever their level and scale") {
  const Simulation simulation = simulated("rewiring", {{"noise_sd", 7.0},
                                                       {"level_sd", 50.0},
                                                       {"switching_edges", 0.0},
                                                       {"dropout_omega", 2.0},
                                                       {"dropout_order", "after-standardizing"}});
  CHECK(std::abs(simulation.dropout_rate - 1 / std::sqrt(5)) < 0.025);
}

TEST_CASE("keys of dropout that do not go together are refused") {
  for (const Changes& changes :
       std::vector<Changes>{{{"dropout_omega", 2.0}, {"dropout_share", 0.5}},
                            {{"dropout_order", "before-noise"}},
                            {{"dropout_order", "before-noise"}, {"dropout_omega", 2.0}, {"counts", true}}})
    CHECK_THROWS_AS(simulated("four-type", changes), InputError);
}

TEST_CASE("shuffled nodes keep their values, edges and modules, and lose their names") {
  const Simulation plain = simulated("rewiring", {{"modules", 2.0}});
  const Simulation shuffled = simulated("rewiring", {{"modules", 2.0}, {"shuffle_nodes", true}});
  const std::vector<int>& origins = shuffled.origins;
  CHECK(!std::ranges::is_sorted(origins));
  CHECK(shuffled.data.values == plain.data.values(Eigen::indexing::all, origins));
  for (int t = 0; t < 8; ++t)
    CHECK(weights_at(shuffled.truth, t) == weights_at(plain.truth, t)(origins, origins));
  for (int node = 0; node < 40; ++node) {
    CHECK(shuffled.modules[node] == plain.modules[origins[node]]);
    CHECK(shuffled.truth.node_sd[node] == plain.truth.node_sd[origins[node]]);
    CHECK(shuffled.generator_names()[node] == plain.data.names[origins[node]]);
  }
  CHECK(simulated("four-type", {{"shuffle_nodes", true}}).data.names == plain.data.names);

  const TrueNetwork directed = TrueNetwork::from_dense(3, 1, std::vector<double>{0, 1, 2, 3, 0, 0, 0, 6, 0});
  const std::vector order{2, 0, 1};
  CHECK(weights_at(reordered(directed, order), 0) == weights_at(directed, 0)(order, order));
}

TEST_CASE("fixed_network keeps the network, and draws new noise") {
  for (const auto& [name, key] : {std::pair{"rewiring", "shuffle_nodes"}, {"four-type", "gated"}}) {
    const Generator& generator = find_generator(name);
    for (const bool fixed : {false, true}) {
      const auto draw = [&, flag = key](int repetition) {
        return simulate(generator, Settings(generator.parameters).set(flag, true).set("fixed_network", fixed),
                        Key().with("repetition", repetition), Key());
      };
      CHECK((weights_at(draw(1).truth, 5) == weights_at(draw(2).truth, 5)) == fixed);
      CHECK(draw(1).data.values != draw(2).data.values);
    }
  }
}
