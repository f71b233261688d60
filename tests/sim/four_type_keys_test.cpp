#include <Eigen/Cholesky>
#include <map>
#include <numbers>

#include "model/base/error.hpp"
#include "model/base/random.hpp"
#include "sim/type_curves.hpp"
#include "tests/sim/scenario.hpp"

using namespace tvnet;
using namespace tvnet::testing;

namespace {

using Numbers = std::vector<double>;

/// Of one node of each type, with the period T - stretch.
Eigen::MatrixXd squeezed_profiles(double stretch, Changes changes) {
  changes.insert(changes.end(), {{"nodes_per_type", 1.0}, {"stretch", stretch}, {"least_stretch", stretch}});
  return simulated("four-type", changes).profiles;
}

bool column_is(const Eigen::MatrixXd& profiles, int node, const Numbers& expected) {
  return profiles.rows() == std::ssize(expected) &&
         (profiles.col(node) - Eigen::VectorXd::Map(expected.data(), profiles.rows())).norm() < 1e-12;
}

}  // namespace

TEST_CASE("types of unequal size under a coupling have the law of Algorithm 2's literal loop") {
  const std::vector<int> type_of{0, 0, 1, 1, 1, 1, 2, 3, 3, 3};
  const Numbers sizes{2, 4, 1, 3};
  for (const double coupling : {1.2, -0.9}) {
    Eigen::MatrixXd weights(10, 10);
    for (int i = 0; i < 10; ++i) {
      for (int j = 0; j < 10; ++j)
        weights(i, j) = i != j && type_of[i] == type_of[j] ? coupling / sizes[type_of[i]] : 0;
    }
    constexpr int samples = 4000;
    const Simulation simulation = simulated("four-type", {{"type_sizes", sizes},
                                                          {"coupling", coupling},
                                                          {"amplitude", 0.0},
                                                          {"noise_sd", 1.0},
                                                          {"time_points", 1.0},
                                                          {"samples_per_time", 1.0 * samples}});
    CHECK(simulation.data.names[5] == "increasing_4");
    CHECK((weights_at(simulation.truth, 0) - weights).norm() == 0);

    Rng rng(Key().with("loop"));
    Eigen::MatrixXd looped(samples, 10);
    Eigen::RowVectorXd state = Eigen::RowVectorXd::Zero(10);
    for (int step = 0; step < 30 * samples; ++step) {
      for (int i = 0; i < 10; ++i) state[i] = weights.row(i).dot(state) + rng.normal();
      looped.row(step / 30) = state;
    }
    const Eigen::MatrixXd identity = Eigen::MatrixXd::Identity(10, 10);
    const Eigen::MatrixXd covariance = (identity - weights).llt().solve(identity);
    CHECK(largest_z(second_moments(simulation.data.values), covariance, samples) < 4.5);
    CHECK(largest_z(second_moments(looped), covariance, samples) < 4.5);
  }
  const Generator& generator = find_generator("four-type");
  const ScenarioShape shape =
      scenario_shape(generator, Settings(generator.parameters).set("type_sizes", sizes));
  CHECK(choose_targets(shape, std::string("per-type")) == std::vector{0, 2, 6, 7});
}

TEST_CASE("a coupling is refused just where the law ends") {
  CHECK(simulated("four-type", {{"coupling", 1.11}}).data.values.allFinite());
  CHECK(simulated("four-type", {{"coupling", -9.9}}).data.values.allFinite());
  CHECK(simulated("four-type", {{"coupling", 0.0}}).truth.neighbours(0).empty());
  for (const double coupling : {10.0 / 9, -10.0})
    CHECK_THROWS_WITH(simulated("four-type", {{"coupling", coupling}}), doctest::Contains("below 10/9"));
}

TEST_CASE("keys of the types that do not go together are refused") {
  for (const Changes& changes :
       std::vector<Changes>{{{"type_sizes", Numbers{5, 5}}},
                            {{"type_sizes", Numbers{5, 5, 5, 5.5}}},
                            {{"type_sizes", Numbers{5, 5, 5, 5}}, {"nodes_per_type", 5.0}},
                            {{"least_stretch", 4.0}},
                            {{"least_stretch", 1.2}, {"stretch", 1.8}, {"whole_periods", true}},
                            {{"profiles", "curves.csv"}},
                            {{"profiles", curves_text({{"a", {0, 1}}})}, {"profile", "smooth"}}})
    CHECK_THROWS_AS(simulated("four-type", changes), InputError);
}

TEST_CASE("smooth profiles are raised cosines, and padding at the end cuts the increasing type short") {
  const double high = (1 + std::numbers::sqrt2 / 2) / 2;
  const Eigen::MatrixXd smooth = squeezed_profiles(3, {{"profile", "smooth"}});
  CHECK(column_is(smooth, 0, {1, high, 0.5, 1 - high, 0, 0, 0, 0}));
  CHECK(column_is(smooth, 1, {0, 0, 0, 0, 1 - high, 0.5, high, 1}));
  CHECK(column_is(smooth, 2, {0, 0.5, 1, 0.5, 0, 0, 0, 0}));
  const Eigen::MatrixXd padded = squeezed_profiles(3, {{"padding", "end"}});
  CHECK(column_is(padded, 0, {1, 0.75, 0.5, 0.25, 0, 0, 0, 0}));
  CHECK(column_is(padded, 1, {0, 0.25, 0.5, 0.75, 1, 0, 0, 0}));
}

TEST_CASE("periods keep to their least stretch, and whole ones are equally likely") {
  for (const bool whole : {false, true}) {
    const Simulation simulation = simulated("four-type", {{"type_sizes", Numbers{900, 1, 1, 1}},
                                                          {"coupling", 0.0},
                                                          {"samples_per_time", 1.0},
                                                          {"least_stretch", 0.5},
                                                          {"stretch", 3.5},
                                                          {"whole_periods", whole}});
    std::map<long, int> counts;
    for (int node = 0; node < 900; ++node) {
      const double period = 1 + 1 / (1 - simulation.profiles(1, node));
      CHECK((std::abs(period - std::round(period)) < 1e-9) == whole);
      ++counts[std::lround(period)];
    }
    CHECK(counts.size() == 3);
    for (const long period : {5, 6, 7}) CHECK(std::abs(counts[period] - 300) < 4 * std::sqrt(200));
  }
}

TEST_CASE("the user's curves are stretched as the built-in ones are") {
  const std::string lines = curves_text({{"down", {1, 0}}, {"up", {0, 1}}, {"flat", {0, 0}}});
  for (const char* padding : {"quiet-side", "end"}) {
    const Simulation own =
        simulated("four-type", {{"profiles", lines}, {"padding", padding}, {"connect_null", false}});
    const Simulation built_in = simulated("four-type", {{"padding", padding}});
    CHECK((own.profiles.leftCols(20) - built_in.profiles.leftCols(20)).norm() < 1e-12);
    CHECK(own.data.names.back() == "flat_10");
    CHECK(own.truth.neighbours(19).size() == 9);
    CHECK(own.truth.neighbours(20).empty());
  }
  const std::string curves = curves_text({{"a", {4, -2, 3}}, {"b", {1, 0, 2}}});
  const Eigen::MatrixXd as_given =
      squeezed_profiles(0, {{"profiles", curves}, {"time_points", 3.0}, {"times", Numbers{0, 1, 10}}});
  CHECK(column_is(as_given, 0, {4, -2, 3}));
  CHECK(column_is(as_given, 1, {1, 0, 2}));
  const Eigen::MatrixXd between = squeezed_profiles(3, {{"profiles", curves}});
  CHECK(column_is(between, 0, {4, 1, -2, 0.5, 3, 0, 0, 0}));
  CHECK(column_is(between, 1, {0, 0, 0, 1, 0.5, 0, 1, 2}));
}
