#include <numbers>

#include "tests/sim/scenario.hpp"

using namespace tvnet;
using namespace tvnet::testing;

TEST_CASE(
    "unstretched profiles are a falling line, its mirror image, a sine arch and zero, at uneven times too") {
  const std::vector<double> times{10, 11, 12, 14, 18};
  const Simulation simulation = simulated("four-type", {{"nodes_per_type", 1.0},
                                                        {"time_points", 5.0},
                                                        {"times", times},
                                                        {"stretch", 0.0},
                                                        {"amplitude", 2.0}});
  CHECK(simulation.data.groups.times == times);
  CHECK(simulation.data.names ==
        std::vector<std::string>{"decreasing_1", "increasing_1", "peak_1", "null_1"});
  for (int t = 0; t < 5; ++t) {
    const double u = (times[t] - 10) / 8;
    const Eigen::RowVector4d expected(2 * (1 - u), 2 * u, 2 * std::sin(std::numbers::pi * u), 0);
    CHECK((simulation.profiles.row(t) - expected).norm() < 1e-14);
  }
  CHECK(simulation.profiles(4, 2) == 0);
}

TEST_CASE("periods are real and uniform from T - stretch to T") {
  const Simulation simulation =
      simulated("four-type", {{"nodes_per_type", 150.0}, {"sampling", "exact"}, {"samples_per_time", 1.0}});
  // One step from its top, a line has fallen by 1 / (T' - 1).
  std::vector<double> periods(300);
  for (int node = 0; node < 300; ++node)
    periods[node] = 1 + 1 / (1 - simulation.profiles(node < 150 ? 1 : 6, node));
  std::ranges::sort(periods);
  double distance = 0;
  for (int k = 0; k < 300; ++k)
    distance = std::max(distance, std::abs((periods[k] - 5) / 3 - (k + 0.5) / 300));
  CHECK(distance < 1.95 / std::sqrt(300));  // Kolmogorov's test at 0.1%
  CHECK(periods.front() >= 5);
  CHECK(periods.back() <= 8);
}

TEST_CASE("distinct nodes of one type are joined, unless they are null or gated off") {
  for (const auto& [connect_null, gated] : {std::pair{true, false}, {false, false}, {true, true}}) {
    const Simulation simulation =
        simulated("four-type", {{"nodes_per_type", 4.0}, {"connect_null", connect_null}, {"gated", gated}});
    for (int t = 0; t < 8; ++t) {
      Eigen::MatrixXd expected = Eigen::MatrixXd::Zero(16, 16);
      for (int type = 0; type < (connect_null ? 4 : 3); ++type)
        expected.block(4 * type, 4 * type, 4, 4).setConstant(0.25);
      expected.diagonal().setZero();
      for (int node = 0; gated && node < 16; ++node) {
        if (simulation.profiles(t, node) > 1e-12) continue;
        expected.row(node).setZero();
        expected.col(node).setZero();
      }
      CHECK((weights_at(simulation.truth, t) - expected).norm() == 0);
    }
  }
}

TEST_CASE("one or two time points give finite profiles") {
  CHECK(simulated("four-type", {{"time_points", 1.0}}).profiles.sum() == 20);
  CHECK(simulated("four-type", {{"time_points", 2.0}}).profiles.sum() == 20);
}
