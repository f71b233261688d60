#include <algorithm>
#include <vector>

#include "model/base/error.hpp"
#include "tests/sim/scenario.hpp"

using namespace tvnet;
using namespace tvnet::testing;

namespace {

/// Independent N(0, 1) nodes at three times. Past 2,000 nodes that takes no dense algebra, and is quick.
Simulation unjoined(Changes changes, double nodes, double samples) {
  changes.insert(changes.end(), {{"nodes", nodes},
                                 {"persistent_edges", 0.0},
                                 {"switching_edges", 0.0},
                                 {"time_points", 3.0},
                                 {"samples_per_time", samples}});
  return simulated("rewiring", changes);
}

/// Within four standard errors, for independent normal values of mean 0.
bool has_sd(const Eigen::MatrixXd& values, double sd) {
  const auto count = static_cast<double>(values.size());
  return std::abs(values.norm() / std::sqrt(count) / sd - 1) < 4 / std::sqrt(2 * count);
}

}  // namespace

TEST_CASE("levels, trends and shifts move the profiles and the values alike") {
  const Eigen::MatrixXd plain = unjoined({}, 2500, 2).data.values;
  const auto profiles_with = [&](const char* key) {
    const Simulation moved = unjoined({{key, 2.0}}, 2500, 2);
    for (int cell = 0; cell < 6; ++cell)
      CHECK((moved.data.values.row(cell) - plain.row(cell) - moved.profiles.row(cell / 2)).norm() < 1e-9);
    return moved.profiles;
  };
  const Eigen::MatrixXd levels = profiles_with("level_sd");
  CHECK(has_sd(levels.row(0), 2));
  CHECK((levels.row(0) - levels.row(2)).norm() == 0);
  const Eigen::MatrixXd trends = profiles_with("trend_sd");
  CHECK(has_sd(trends.row(2) - trends.row(0), 2));
  CHECK(trends.row(1).norm() == 0);
  const Eigen::MatrixXd shifts = profiles_with("shift_sd");
  CHECK(has_sd(shifts.row(1) - shifts.row(0), 2 * std::sqrt(2.0)));
}

TEST_CASE("a node has one spread in each group") {
  const Eigen::MatrixXd logs = (unjoined({{"spread_sd", 0.5}}, 2500, 2).data.values.array() /
                                unjoined({}, 2500, 2).data.values.array())
                                   .log();
  CHECK((logs.row(0) - logs.row(1)).norm() < 1e-9);
  CHECK(has_sd(logs.row(2) - logs.row(0), 0.5 * std::sqrt(2.0)));
}

TEST_CASE("heavy tails are Student's") {
  const Eigen::MatrixXd values = unjoined({{"tail_df", 3.0}}, 100, 100).data.values;
  // The 97.5% point of t with 3 degrees of freedom.
  const double beyond = static_cast<double>((values.array().abs() > 3.182446).count()) / 30000;
  CHECK(std::abs(beyond - 0.05) < 4 * std::sqrt(0.05 * 0.95 / 30000));
}

TEST_CASE("the batch covariate tells which cells share a shift") {
  const Simulation batched = unjoined({{"batches", 2.0}, {"batch_sd", 3.0}}, 500, 10);
  const Eigen::MatrixXd shifts = batched.data.values - unjoined({}, 500, 10).data.values;
  REQUIRE(batched.covariates.size() == 1);
  const std::vector<double>& batch = batched.covariates[0].values;
  CHECK(std::count(batch.begin(), batch.begin() + 10, 2.0) == 5);
  for (int cell = 0; cell < 30; ++cell)
    CHECK(((shifts.row(cell) - shifts.row(0)).norm() < 1e-9) == (batch[cell] == batch[0]));
  CHECK(has_sd(shifts.row(0), 3));
}

TEST_CASE("one hidden factor adds a matrix of rank one, and no edge") {
  const Simulation hidden = unjoined({{"hidden_factors", 1.0}}, 400, 100);
  const Eigen::MatrixXd added = hidden.data.values - unjoined({}, 400, 100).data.values;
  CHECK((added - added.col(0) * added.row(0) / added(0, 0)).norm() < 1e-6);
  CHECK(std::abs(added.norm() / std::sqrt(400.0 * 300) / 0.5 - 1) < 4 * std::sqrt(1.0 / 800 + 1.0 / 600));
  CHECK(hidden.truth.neighbours(0).empty());
}

TEST_CASE("counts have the share of zeros that is asked for") {
  for (const double share : {0.5, 0.9}) {
    for (const double dispersion : {0.0, 2.0}) {
      const Changes changes{{"counts", true},
                            {"zero_share", share},
                            {"dispersion", dispersion},
                            {"level_sd", 1.0},
                            {"library_sd", 0.6}};
      CHECK(std::abs(unjoined(changes, 100, 100).dropout_rate - share) <
            4 * std::sqrt(share * (1 - share) / 30000));
    }
  }
}

TEST_CASE("dispersed counts are negative binomial") {
  const Changes changes{{"counts", true},
                        {"dispersion", 1.0},
                        {"noise_sd", 1e-6},
                        {"library_sd", 0.0},
                        {"library_size", 300.0}};
  // At dispersion 1 a count of mean 3 is geometric: P(n) = 3^n / 4^(n + 1).
  const Eigen::MatrixXd counts = unjoined(changes, 100, 100).data.values;
  for (const double n : {0.0, 1.0, 5.0}) {
    const double expected = 30000 * std::pow(0.75, n) / 4;
    CHECK(std::abs(static_cast<double>((counts.array() == n).count()) - expected) < 4 * std::sqrt(expected));
  }
}

TEST_CASE("a key that would do nothing is refused") {
  for (const char* key :
       {"batch_sd", "factor_sd", "zero_share", "dispersion", "module_correlation", "least_correlation"})
    CHECK_THROWS_WITH_AS(simulated("rewiring", {{key, 0.3}}), doctest::Contains(key), InputError);
}
