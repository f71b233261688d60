#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <tvnet/tvnet.hpp>

namespace tvnet {

TEST_CASE("generate, fit and score recover a network") {
  const SimulatedData simulated = generate({{"nodes_per_type", 5}, {"noise_sd", 0.1}});
  const FittedNetwork network =
      fit(simulated.data, {{"lambda", 50}, {"k", 20}, {"draws", 300}}, {0, 5, 10, 15});
  CHECK(network.coefficients.values.size() == 4 * 20 * 8);
  CHECK(score(network, simulated.truth).at("auc") > 0.8);
}

TEST_CASE("the seed decides the data and the fit") {
  const Options small{{"nodes_per_type", 2}};
  const TimeCourse data = generate(small, 1).data;
  CHECK(generate(small, 1).data.values == data.values);
  CHECK(generate(small, 2).data.values != data.values);
  const auto scores = [&](int seed) { return fit(data, {{"draws", 20}}, {1}, seed).scores.values; };
  CHECK(scores(1) == scores(1));
  CHECK(scores(1) != scores(2));
}

TEST_CASE("samples are grouped by their times, in whatever order they come") {
  // Gene b equals a at time 9, and is uncorrelated with it at time 2.
  const TimeCourse data{{"a", "b"}, {9, 2, 9, 2, 9, 2}, {1, 1, 1, 1, 2, 2, 2, 4, 3, 3, 3, 1}};
  const EdgeValues scores = fit(data, {{"kind", "correlation"}, {"per_time", true}}).scores;
  CHECK(scores.at(0, 1, 0) < 1e-6);
  CHECK(scores.at(0, 1, 1) > 1 - 1e-6);
}

TEST_CASE("the truth scores perfectly against itself") {
  const EdgeValues truth = generate({{"generator", "rewiring"}}).truth;
  FittedNetwork perfect{truth, truth, {}};
  for (double& value : perfect.scores.values) value = std::abs(value);
  const std::map<std::string, double> metrics = score(perfect, truth);
  CHECK(metrics.at("auc") == 1);
  CHECK(metrics.at("coefficient_rmse") < 1e-6);
  CHECK_FALSE(metrics.contains("coverage"));
}

TEST_CASE("bad input is a standard exception") {
  SimulatedData simulated = generate({{"nodes_per_type", 2}});
  CHECK_THROWS_AS(generate({{"generator", "none"}}), std::invalid_argument);
  CHECK_THROWS_AS(generate({{"noise", 1}}), std::invalid_argument);
  CHECK_THROWS_AS(fit(simulated.data, {{"lambda", -1}}), std::invalid_argument);
  CHECK_THROWS_AS(fit(simulated.data, {{"kind", 3}}), std::invalid_argument);
  CHECK_THROWS_AS(fit(simulated.data, {}, {8}), std::invalid_argument);
  CHECK_THROWS_AS(fit({}), std::invalid_argument);
  CHECK_THROWS_AS(score({}, simulated.truth), std::invalid_argument);
  CHECK_THROWS_AS(score({generate().truth, {}, {}}, simulated.truth), std::invalid_argument);
  simulated.data.values[3] = std::nan("");
  CHECK_THROWS_AS(fit(simulated.data), std::invalid_argument);
}

}  // namespace tvnet
