#include "sim/noise.hpp"

#include <Eigen/LU>

#include "model/base/error.hpp"
#include "model/base/random.hpp"
#include "sim/gibbs_chain.hpp"
#include "tests/sim/scenario.hpp"
#include "tests/support/standardize.hpp"

using namespace tvnet;
using namespace tvnet::testing;

namespace {

/// Two interleaved blocks: a slowly mixing triangle with a negative edge, and a pair.
TrueNetwork slow_network(int time_points) {
  TrueNetwork network(5, time_points);
  network.join(0, 4, std::vector(time_points, 0.7));
  network.join(2, 4, std::vector(time_points, -0.6));
  network.join(0, 2, std::vector(time_points, -0.1));
  network.join(1, 3, std::vector(time_points, 0.9));
  return network;
}

/// The paper's Algorithm 2, line by line. Returns the samples one after another.
Eigen::VectorXd literal_chain(const Eigen::MatrixXd& weights, int samples, const NoiseOptions& options,
                              Rng& rng) {
  const Eigen::Index nodes = weights.rows();
  Eigen::VectorXd state = Eigen::VectorXd::Zero(nodes);
  std::vector<double> kept;
  for (int r = 1; r <= std::max(options.chain_steps, samples * options.chain_thin); ++r) {
    for (int i = 0; r > 1 && i < nodes; ++i) state[i] = weights.row(i).dot(state) + options.sd * rng.normal();
    if (r % options.chain_thin == 0) kept.insert(kept.end(), state.begin(), state.end());
  }
  return Eigen::Map<Eigen::VectorXd>(&kept[kept.size() - samples * nodes], samples * nodes);
}

/// The joint second moments of a group's samples, so that their autocovariances count too.
Eigen::MatrixXd joint_moments(int samples, const NoiseOptions& options, int chains) {
  const Eigen::MatrixXd values =
      draw_noise(slow_network(chains), evenly_spaced(std::vector(chains, samples)), options, Key());
  Eigen::MatrixXd rows(chains, samples * 5);
  for (int k = 0; k < chains * samples; ++k) rows.block(k / samples, k % samples * 5, 1, 5) = values.row(k);
  return second_moments(rows);
}

}  // namespace

TEST_CASE("repeated squaring gives the moments of the sweeps taken one node at a time") {
  const Eigen::MatrixXd weights = weights_at(slow_network(1), 0);
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Identity(5, 5);
  Eigen::MatrixXd covariance = Eigen::MatrixXd::Zero(5, 5);
  for (int sweeps = 0; sweeps <= 10000; ++sweeps) {
    if (sweeps <= 20 || sweeps == 99 || sweeps == 7599) {
      const Transition move = gibbs_transition(weights, sweeps);
      CHECK((move.matrix - matrix).norm() < 1e-12);
      CHECK((move.covariance - covariance).norm() < 1e-11);
    }
    for (int i = 0; i < 5; ++i) {
      Eigen::MatrixXd update = Eigen::MatrixXd::Identity(5, 5);
      update.row(i) = weights.row(i);
      matrix = update.lazyProduct(matrix).eval();
      covariance = update.lazyProduct(covariance).eval().lazyProduct(update.transpose()).eval();
      covariance(i, i) += 1;
    }
  }
}

TEST_CASE("the kept samples have the joint law of the literal chain, converged or not") {
  constexpr int chains = 5000;
  constexpr int samples = 3;
  // From the start at 0; lengthened; with a remainder; short; near convergence but autocorrelated.
  for (const auto& [steps, thin] : {std::pair{3, 1}, {1, 2}, {11, 3}, {5, 1}, {60, 2}}) {
    const NoiseOptions options{.sd = 0.5, .chain = true, .chain_steps = steps, .chain_thin = thin};
    CAPTURE(options.chain_steps);
    const Eigen::MatrixXd weights = weights_at(slow_network(1), 0);
    Rng rng(Key().with("literal"));
    Eigen::MatrixXd rows(chains, samples * 5);
    for (auto row : rows.rowwise()) row = literal_chain(weights, samples, options, rng);
    const Eigen::MatrixXd literal = second_moments(rows);
    // Both sides are estimates, which halves the effective number of chains.
    CHECK(largest_z(joint_moments(samples, options, chains), literal, chains / 2.0) < 4.5);
    CHECK(largest_z(joint_moments(samples, {.sd = 0.5}, chains), literal, chains / 2.0) > 10);
  }
}

TEST_CASE("four-type noise has the closed-form covariance, by chain and exactly") {
  // With weight 1/p' inside a type, I - B = (1 + 1/p') I - J / p', whose inverse is p' (I + J) / (p' + 1).
  Eigen::MatrixXd expected = Eigen::MatrixXd::Zero(40, 40);
  for (int type = 0; type < 4; ++type) expected.block(10 * type, 10 * type, 10, 10).setOnes();
  expected.diagonal().array() += 1;
  expected *= 0.3 * 0.3 * 10 / 11;
  for (const std::string sampling : {"chain", "exact"}) {
    const Simulation simulation =
        simulated("four-type", {{"sampling", sampling}, {"noise_sd", 0.3}, {"samples_per_time", 2500.0}});
    Eigen::MatrixXd noise = simulation.data.values;
    for (int k = 0; k < noise.rows(); ++k) noise.row(k) -= simulation.profiles.row(k / 2500);
    CHECK(largest_z(second_moments(noise), expected, 20000) < 4.5);
  }
}

TEST_CASE("each group of a changing network has the inverse of its own precision as covariance") {
  const std::vector<double> sizes{4000, 6000, 5000};
  const Changes shared{{"time_points", 3.0}, {"group_sizes", sizes}, {"noise_sd", 2.0}};
  const std::vector<std::pair<std::string, Changes>> scenarios{
      {"rewiring", {{"nodes", 12.0}, {"persistent_edges", 4.0}, {"switching_edges", 12.0}}},
      {"rewiring",
       {{"nodes", 12.0}, {"persistent_edges", 0.0}, {"switching_edges", 8.0}, {"sampling", "chain"}}},
      {"four-type", {{"nodes_per_type", 3.0}, {"gated", true}, {"stretch", 1.5}}}};
  for (auto [name, changes] : scenarios) {
    changes.insert(changes.end(), shared.begin(), shared.end());
    const Simulation simulation = simulated(name, changes);
    for (int t = 0; t < 3; ++t) {
      const TimeGroups& groups = simulation.data.groups;
      const Eigen::MatrixXd noise =
          simulation.data.values.middleRows(groups.start(t), groups.sizes[t]).rowwise() -
          simulation.profiles.row(t);
      const Eigen::MatrixXd precision =
          (Eigen::MatrixXd::Identity(12, 12) - weights_at(simulation.truth, t)) / 4;
      CHECK(largest_z(second_moments(noise), precision.inverse(), sizes[t]) < 4.5);
    }
  }
}

TEST_CASE("least squares on standardised data finds the true coefficients on that scale") {
  // Three nodes in a row: the middle one has the larger variance, so the scaled weights are not symmetric.
  Simulation simulation = simulated("rewiring", {{"nodes", 3.0},
                                                 {"persistent_edges", 2.0},
                                                 {"switching_edges", 0.0},
                                                 {"time_points", 1.0},
                                                 {"samples_per_time", 20000.0}});
  testing::standardize(simulation.data.values);
  const Eigen::MatrixXd precision = second_moments(simulation.data.values).inverse();
  for (const auto& [i, j] : {std::pair{0, 1}, {1, 0}, {0, 2}, {2, 0}, {1, 2}, {2, 1}}) {
    const double slope = -precision(i, j) / precision(i, i);
    const double se = std::sqrt((precision(j, j) / precision(i, i) - slope * slope) / 20000);
    CHECK(std::abs(slope - simulation.truth.standardized_weight(i, j, 0)) < 4 * se);
    if (simulation.truth.has_edge(i, j, 0))
      CHECK(std::abs(slope - weights_at(simulation.truth, 0)(i, j)) > 10 * se);
  }
}

TEST_CASE("weights without a joint law are refused") {
  TrueNetwork network(2, 1);
  network.join(0, 1, {1.5});
  CHECK_THROWS_AS(draw_noise(network, evenly_spaced({3}), {.chain = true}, Key()), InputError);
}
