#include "sim/sparse_law.hpp"

#include <Eigen/Eigenvalues>
#include <numeric>

#include "model/base/error.hpp"
#include "sim/graph.hpp"
#include "sim/noise.hpp"
#include "tests/sim/scenario.hpp"

using namespace tvnet;
using namespace tvnet::testing;

namespace {

SparseWeights all_weights(const TrueNetwork& network, int t = 0) {
  std::vector<int> nodes(network.nodes);
  std::iota(nodes.begin(), nodes.end(), 0);
  return sparse_weights(network, nodes, t);
}

/// Both graphs, a nearly singular one, cliques that are apart, one clique, and no edges.
std::vector<TrueNetwork> sample_networks() {
  TrueNetwork clique(30, 1);
  for (int i = 0; i < clique.nodes; ++i) {
    for (int j = 0; j < i; ++j) clique.join(i, j, {1.0 / 30});
  }
  return {simulated("rewiring", {{"nodes", 120.0}, {"persistent_edges", 200.0}, {"time_points", 1.0}}).truth,
          simulated("rewiring", {{"graph", "scale-free"}}).truth,
          simulated("rewiring", {{"strength", 0.9999}, {"time_points", 1.0}}).truth,
          simulated("four-type", {}).truth,
          clique,
          TrueNetwork(3, 1)};
}

}  // namespace

TEST_CASE("Lanczos and the covariance root agree with dense algebra") {
  for (const TrueNetwork& network : sample_networks()) {
    const Eigen::MatrixXd dense = weights_at(network, 0);
    const Eigen::MatrixXd identity = Eigen::MatrixXd::Identity(network.nodes, network.nodes);
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(dense, Eigen::EigenvaluesOnly);
    CHECK(std::abs(lanczos_largest_eigenvalue(all_weights(network)) - solver.eigenvalues().maxCoeff()) <
          1e-11);
    const Eigen::MatrixXd root = apply_covariance_root(all_weights(network), identity);
    const Eigen::MatrixXd covariance = root.lazyProduct(root.transpose());
    CHECK((covariance.lazyProduct(identity - dense) - identity).cwiseAbs().maxCoeff() < 1e-9);
  }
}

TEST_CASE("sparse sweeps give the states of dense ones from the same normals") {
  for (const TrueNetwork& network : sample_networks()) {
    const Eigen::MatrixXd dense = weights_at(network, 0);
    Rng rng{Key()};
    const Eigen::MatrixXd states = sweep_chain(all_weights(network), 3, 7, 2, rng);
    Rng same{Key()};
    Eigen::VectorXd state = Eigen::VectorXd::Zero(network.nodes);
    for (int sweep = 1; sweep <= 11; ++sweep) {
      for (int i = 0; i < network.nodes; ++i) state[i] = dense.row(i).dot(state) + same.normal();
      if (sweep >= 7 && sweep % 2 == 1) CHECK((states.col((sweep - 7) / 2) - state).norm() < 1e-11);
    }
  }
}

TEST_CASE("the sparse ways refuse weights without a joint law") {
  for (const int nodes : {2, 3}) {
    TrueNetwork network(nodes, 1);
    network.join(0, 1, {1.5});
    Rng rng{Key()};
    CHECK_THROWS_AS(apply_covariance_root(all_weights(network), Eigen::MatrixXd::Ones(nodes, 1)), InputError);
    CHECK_THROWS_AS(sweep_chain(all_weights(network), 1, 1, 1, rng), InputError);
  }
}

TEST_CASE("in a network past dense algebra, a node's noise given the others has the stated variance") {
  const Changes shared{{"time_points", 2.0},
                       {"samples_per_time", 10.0},
                       {"noise_sd", 2.0},
                       {"chain_steps", 100.0},
                       {"chain_thin", 10.0}};
  const std::vector<std::pair<std::string, Changes>> scenarios{
      {"rewiring", {{"nodes", 5000.0}, {"persistent_edges", 4000.0}, {"switching_edges", 8000.0}}},
      {"rewiring",
       {{"nodes", 2100.0}, {"switching_edges", 8000.0}, {"graph", "scale-free"}, {"sampling", "chain"}}},
      {"four-type", {{"nodes_per_type", 501.0}, {"amplitude", 0.0}}}};
  for (auto [name, changes] : scenarios) {
    changes.insert(changes.end(), shared.begin(), shared.end());
    const Simulation simulation = simulated(name, changes);
    REQUIRE_FALSE(suits_dense_algebra(simulation.truth.nodes, 2));
    for (int t = 0; t < 2; ++t) {
      const Eigen::MatrixXd noise = simulation.data.values.middleRows(10 * t, 10).transpose() / 2;
      const Eigen::MatrixXd residuals = noise - all_weights(simulation.truth, t) * noise;
      // The residuals have covariance I - B, whose diagonal is 1.
      const auto count = static_cast<double>(noise.size());
      const double spread = 1 + all_weights(simulation.truth, t).squaredNorm() / simulation.truth.nodes;
      CHECK(std::abs(residuals.squaredNorm() / count - 1) < 4.5 * std::sqrt(2 * spread / count));
    }
  }
}

TEST_CASE("a random graph is the start of a shuffle of all pairs") {
  for (const int edges : {5, 400, 780}) {
    NodePairs listed;
    for (int i = 0; i < 40; ++i) {
      for (int j = 0; j < i; ++j) listed.emplace_back(i, j);
    }
    Rng rng{Key()};
    for (int k = 0; k < edges; ++k) std::swap(listed[k], listed[k + rng.below(listed.size() - k)]);
    listed.resize(edges);
    Rng same{Key()};
    CHECK(random_graph(40, edges, same) == listed);
  }
}
