#include "tests/sim/scenario.hpp"

using namespace tvnet;
using namespace tvnet::testing;

TEST_CASE("dropout zeroes a value with probability exp(-omega x²) and leaves the rest alone") {
  for (const std::string name : {"four-type", "rewiring"}) {
    const Simulation clean = simulated(name, {{"samples_per_time", 200.0}});
    const Simulation dropped = simulated(name, {{"samples_per_time", 200.0}, {"dropout_omega", 2.0}});
    const Eigen::ArrayXXd x = clean.data.values.array();
    const Eigen::ArrayXXd zero = (dropped.data.values.array() == 0).cast<double>();
    CHECK((dropped.data.values.array() - x * (1 - zero)).abs().maxCoeff() == 0);
    const Eigen::ArrayXXd chance = (-2 * x.square()).exp();
    for (const Eigen::ArrayXXd& weight : {Eigen::ArrayXXd(x * 0 + 1), Eigen::ArrayXXd(x.square())}) {
      CHECK(std::abs((weight * (zero - chance)).sum()) <
            4 * std::sqrt((weight.square() * chance * (1 - chance)).sum()));
    }
    CHECK(dropped.dropout_rate == doctest::Approx(zero.mean()));
    CHECK(clean.dropout_rate == 0);
    CHECK(dropped.truth.node_sd == clean.truth.node_sd);
  }
}

TEST_CASE("omega 2 drops 73, 68 and 63% of the paper's data at its three noise levels") {
  for (const auto& [noise_sd, rate] : {std::pair{0.1, 0.73}, {0.2, 0.68}, {0.3, 0.63}}) {
    double mean = 0;
    for (int repetition = 1; repetition <= 50; ++repetition) {
      mean +=
          simulated("four-type", {{"noise_sd", noise_sd}, {"dropout_omega", 2.0}}, repetition).dropout_rate /
          50;
    }
    CHECK(std::abs(mean - rate) < 0.01);
  }
}

TEST_CASE("counts are Poisson about the exponential of the values") {
  const Eigen::ArrayXXd expression = simulated("four-type", {}).data.values.array().exp();
  const Eigen::ArrayXXd rate = expression * 300 * 200 / expression.sum();
  const Eigen::ArrayXXd counts =
      simulated("four-type", {{"counts", true}, {"library_size", 300.0}, {"library_sd", 0.0}}).data.values;
  CHECK((counts - counts.round()).abs().maxCoeff() == 0);
  CHECK(std::abs((counts - rate).sum()) < 4 * std::sqrt(rate.sum()));
  CHECK(std::abs(((counts - rate).square() / rate).sum() - 8000) < 4 * std::sqrt((2 + 1 / rate).sum()));
}

TEST_CASE("library sizes are log-normal with the stated mean") {
  const Changes changes{{"counts", true},           {"library_size", 1e6}, {"library_sd", 0.5},
                        {"amplitude", 0.0},         {"noise_sd", 1e-6},    {"nodes_per_type", 1.0},
                        {"samples_per_time", 500.0}};
  const Eigen::ArrayXd depth =
      (simulated("four-type", changes).data.values.rowwise().sum() / 1e6).array().log();
  CHECK(std::abs(depth.mean() + 0.125) < 4 * 0.5 / std::sqrt(4000));
  CHECK(std::abs((depth - depth.mean()).square().mean() - 0.25) < 4 * 0.25 * std::sqrt(2.0 / 4000));
}

TEST_CASE("counts drop out by their logarithm, and are transformed last") {
  const auto counts = [](double omega, const std::string& transform) -> Eigen::ArrayXXd {
    return simulated("rewiring", {{"counts", true}, {"dropout_omega", omega}, {"count_transform", transform}})
        .data.values;
  };
  const Eigen::ArrayXXd chance = (-0.1 * (1 + counts(INFINITY, "none")).log().square()).exp();
  const Eigen::ArrayXXd raw = counts(0.1, "none");
  CHECK(std::abs(((raw == 0).cast<double>() - chance).sum()) < 4 * std::sqrt((chance * (1 - chance)).sum()));
  CHECK((counts(0.1, "log1p") - (1 + raw).log()).abs().maxCoeff() < 1e-12);
  CHECK((counts(0.1, "normalized") - (1 + 1000 * (raw.colwise() / raw.rowwise().sum())).log())
            .abs()
            .maxCoeff() < 1e-12);
}

TEST_CASE("extreme values and empty cells still give finite counts") {
  CHECK(simulated("four-type", {{"counts", true}, {"amplitude", 1e6}}).data.values.allFinite());
  CHECK(simulated("rewiring", {{"counts", true}, {"dropout_omega", 0.0}, {"count_transform", "normalized"}})
            .dropout_rate == 1);
}
