#include "model/base/error.hpp"
#include "tests/sim/scenario.hpp"

using namespace tvnet;
using namespace tvnet::testing;

TEST_CASE("a key decides the data") {
  for (const Generator& generator : generators()) {
    const Eigen::MatrixXd first = simulated(generator.name, {}, 1).data.values;
    CHECK((first - simulated(generator.name, {}, 1).data.values).norm() == 0);
    CHECK((first - simulated(generator.name, {}, 2).data.values).cwiseAbs().minCoeff() > 0);
  }
}

TEST_CASE("every default is an allowed value") {
  for (const Generator& generator : generators()) {
    for (const Parameter& parameter : generator.parameters) CHECK(is_allowed(parameter, parameter.fallback));
  }
}

TEST_CASE("values that do not go together are refused by name") {
  const auto refuses = [](const std::string& name, const Changes& changes, const char* message) {
    CHECK_THROWS_WITH_AS(simulated(name, changes), doctest::Contains(message), InputError);
  };
  using List = std::vector<double>;
  refuses("four-type", {{"group_sizes", List{3, 4}}}, "group_sizes has 2 values, but time_points is 8");
  refuses("four-type", {{"time_points", 2.0}, {"group_sizes", List{3, 4.5}}}, "group_sizes holds 4.5");
  refuses("four-type", {{"time_points", 1.0}, {"group_sizes", List{3}}, {"samples_per_time", 3.0}},
          "both set");
  refuses("rewiring", {{"time_points", 3.0}, {"times", List{1, 2, 2}}}, "times has 2 after 2");
  refuses("rewiring", {{"nodes", 10.0}}, "nodes is 10, which allows 45 edges");
  refuses("four-type", {{"nodes_per_type", 1250.0}, {"chain_steps", 1e9}}, "8000000000 sweeps");
  refuses("four-type", {{"samples_per_time", 1e6}}, "samples_per_time gives 8000000 samples");
  refuses("five-type", {}, R"(one of "four-type", "rewiring")");
}

TEST_CASE("targets are all nodes, the first of each type, or an even spread") {
  const ScenarioShape typed{8, {}, {"a", "b", "c", "d"}, {2, 2, 2, 2}};
  CHECK(choose_targets(typed, "all") == std::vector{0, 1, 2, 3, 4, 5, 6, 7});
  CHECK(choose_targets(typed, "per-type") == std::vector{0, 2, 4, 6});
  const ScenarioShape large{1'000'000, typed.groups};
  CHECK(choose_targets(large, "all").back() == 999'999);
  CHECK(choose_targets(large, 10'000.0).back() == 999'900);
  CHECK(choose_targets(typed, 3.0) == std::vector{0, 2, 5});
  CHECK_THROWS_AS(choose_targets(typed, 9.0), InputError);
  CHECK_THROWS_AS(choose_targets(typed, "some"), InputError);
  CHECK_THROWS_AS(choose_targets({8, {}}, "per-type"), InputError);
}
