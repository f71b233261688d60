#include "sim/rewiring.hpp"

#include <fmt/format.h>

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <numeric>

#include "model/base/error.hpp"
#include "sim/graph.hpp"
#include "sim/noise.hpp"
#include "sim/sparse_law.hpp"
#include "sim/time_design.hpp"

namespace tvnet {
namespace {

TrueNetwork draw_signed_edges(const Settings& settings, const ScenarioShape& shape, Rng rng) {
  const int persistent = settings.integer("persistent_edges");
  const int edges = persistent + settings.integer("switching_edges");
  const auto draw_graph = settings.text("graph") == "random" ? random_graph : scale_free_graph;
  const NodePairs pairs = draw_graph(shape.nodes, edges, rng);
  const std::vector<double> positions = time_positions(shape.groups);
  TrueNetwork network(shape.nodes, shape.groups.count());
  std::vector<double> path(network.time_points);
  for (int edge = 0; edge < edges; ++edge) {
    const double sign = rng.uniform() < 0.5 ? -1 : 1;
    const double switch_position = 1 + (network.time_points - 1) * rng.uniform();
    const bool starts_on = (edge - persistent) % 2 == 0;
    for (int t = 0; t < network.time_points; ++t) {
      const bool before_switch = positions[t] <= switch_position;
      path[t] = edge < persistent || before_switch == starts_on ? sign : 0;
    }
    network.join(pairs[edge].first, pairs[edge].second, path);
  }
  return network;
}

double largest_eigenvalue(const TrueNetwork& network) {
  double largest = 0;
  std::vector<int> all(network.nodes);
  std::iota(all.begin(), all.end(), 0);
  for (int t = 0; t < network.time_points; ++t) {
    if (!suits_dense_algebra(network.nodes, network.time_points)) {
      largest = std::max(largest, lanczos_largest_eigenvalue(sparse_weights(network, all, t)));
      continue;
    }
    const Eigen::MatrixXd adjacency = dense_weights(network, all, t);
    // A factorisation, at a fraction of the cost, shows when all eigenvalues are below the largest so far.
    const Eigen::MatrixXd margin =
        largest * Eigen::MatrixXd::Identity(network.nodes, network.nodes) - adjacency;
    if (Eigen::LLT<Eigen::MatrixXd>(margin).info() == Eigen::Success) continue;
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(adjacency, Eigen::EigenvaluesOnly);
    largest = std::max(largest, solver.eigenvalues().maxCoeff());
  }
  return largest;
}

ScenarioShape rewiring_shape(const Settings& settings) {
  const int nodes = settings.integer("nodes");
  const int edges = settings.integer("persistent_edges") + settings.integer("switching_edges");
  if (const int pairs = nodes * (nodes - 1) / 2; edges > pairs) {
    throw InputError(fmt::format(
        "nodes is {}, which allows {} edges, but persistent_edges and switching_edges add up to {}", nodes,
        pairs, edges));
  }
  ScenarioShape shape{nodes, time_design(settings)};
  check_chain_work(noise_options(settings), shape.groups,
                   {.nodes = nodes, .largest_block = std::min(nodes, edges + 1), .edges = edges});
  return shape;
}

Simulation draw_rewiring(const Settings& settings, const ScenarioShape& shape, const Key& key) {
  Simulation simulation;
  simulation.truth = draw_signed_edges(settings, shape, Rng(key.with("network")));
  if (const double eigenvalue = largest_eigenvalue(simulation.truth); eigenvalue > 0) {
    simulation.truth.scale(settings.real("strength") / eigenvalue);
  }
  simulation.profiles = Eigen::MatrixXd::Zero(shape.groups.count(), shape.nodes);
  simulation.data.values =
      draw_noise(simulation.truth, shape.groups, noise_options(settings), key.with("noise"));
  for (int node = 1; node <= shape.nodes; ++node)
    simulation.data.names.push_back(fmt::format("node_{}", node));
  return simulation;
}

}  // namespace

Generator rewiring_generator() {
  using enum ParameterType;
  const std::vector<std::string> graphs{"random", "scale-free"};
  std::vector<Parameter> parameters{
      {"nodes", integer, 40.0, 2, 20000, {}, "the number of nodes"},
      {"persistent_edges", integer, 30.0, 0, 1e5, {}, "edges that exist at all times"},
      {"switching_edges", integer, 60.0, 0, 1e5, {}, "edges of which half switch off and half switch on"},
      {"graph", text, graphs[0], 0, 0, graphs, "how the edges are placed"},
      {"strength", real, 0.95, 1e-6, 0.9999, {}, "the largest eigenvalue of the weights, over all times"},
  };
  std::ranges::move(noise_parameters({.sd = 1, .chain = false}), std::back_inserter(parameters));
  return {"rewiring", parameters, rewiring_shape, draw_rewiring};
}

}  // namespace tvnet
