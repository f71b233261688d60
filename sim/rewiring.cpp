#include "sim/rewiring.hpp"

#include <fmt/format.h>

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <numeric>

#include "model/base/error.hpp"
#include "sim/edge_course.hpp"
#include "sim/graph.hpp"
#include "sim/marginal_truth.hpp"
#include "sim/noise.hpp"
#include "sim/sparse_law.hpp"
#include "sim/time_design.hpp"

namespace tvnet {
namespace {

/// The first nodes, which other edges leave alone.
int nodes_in_modules(const Settings& settings) {
  return settings.integer("modules") * settings.integer("module_size");
}

TrueNetwork draw_signed_edges(const Settings& settings, const ScenarioShape& shape, const Key& key) {
  Rng rng(key.with("network"));
  Rng sizes(key.with("sizes"));
  Rng second_moments(key.with("second moments"));
  const int persistent = settings.integer("persistent_edges");
  const int edges = persistent + settings.integer("switching_edges");
  const int skipped = nodes_in_modules(settings);
  const auto draw_graph = settings.text("graph") == "random" ? random_graph : scale_free_graph;
  const NodePairs pairs = draw_graph(shape.nodes - skipped, edges, rng);
  const auto change = std::ranges::find(edge_change_names, settings.text("edge_change"));
  const EdgeCourses courses(shape.groups, static_cast<EdgeChange>(change - edge_change_names.begin()));
  const double weakest = settings.real("weakest_weight");
  TrueNetwork network(shape.nodes, shape.groups.count());
  for (int edge = 0; edge < edges; ++edge) {
    const double weight = (rng.uniform() < 0.5 ? -1 : 1) * (weakest + (1 - weakest) * sizes.uniform());
    const double place = rng.uniform();
    std::vector<double> path(network.time_points, 1);
    if (edge >= persistent) path = courses.path(place, (edge - persistent) % 2 == 0, second_moments);
    for (double& value : path) value = value == 0 ? 0 : weight * value;
    network.join(skipped + pairs[edge].first, skipped + pairs[edge].second, path);
  }
  return network;
}

/// Among m nodes whose correlations are all r, each one's regression gives the others r / (1 + (m - 2) r).
/// Of the modules that change, the first rises, the second falls apart, and so on by turns.
void plant_modules(const Settings& settings, Simulation& simulation, Rng rng) {
  TrueNetwork& network = simulation.truth;
  const int size = settings.integer("module_size");
  const double correlation = settings.real("module_correlation");
  simulation.modules.resize(network.nodes);
  for (int number = 0; number < settings.integer("modules"); ++number) {
    std::vector<double> path(network.time_points, correlation / (1 + (size - 2) * correlation));
    const int later = number < settings.integer("changing_modules")
                          ? 1 + static_cast<int>(rng.uniform() * (network.time_points - 1))
                          : network.time_points;
    for (int t = later; t < network.time_points && number % 2 == 1; ++t) path[t] = 0;
    for (int i = number * size; i < (number + 1) * size; ++i) {
      simulation.modules[i] = 1 + number;
      for (int j = number * size; j < i; ++j) network.join(i, j, path);
      for (int t = later; t < network.time_points && number % 2 == 0; ++t)
        simulation.profiles(t, i) = settings.real("noise_sd");
    }
  }
}

void check_modules(const Settings& settings) {
  for (const char* key : {"module_size", "module_correlation"}) {
    if (settings.is_default("modules") && !settings.is_default(key))
      throw InputError(fmt::format("{} is set, but applies only with modules of 1 or more", key));
  }
  if (settings.integer("changing_modules") > settings.integer("modules")) {
    throw InputError(fmt::format("changing_modules is {}, but modules is {}",
                                 settings.integer("changing_modules"), settings.integer("modules")));
  }
  if (nodes_in_modules(settings) > settings.integer("nodes")) {
    throw InputError(fmt::format("modules is {}, which takes {} nodes, but nodes is {}",
                                 settings.integer("modules"), nodes_in_modules(settings),
                                 settings.integer("nodes")));
  }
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
  check_modules(settings);
  const int free = nodes - nodes_in_modules(settings);
  if (const int pairs = free * (free - 1) / 2; edges > pairs) {
    throw InputError(fmt::format(
        "nodes is {}, which allows {} edges{}, but persistent_edges and switching_edges add up to {}", nodes,
        pairs, free < nodes ? " outside the modules" : "", edges));
  }
  ScenarioShape shape{nodes, time_design(settings)};
  check_marginal_truth(settings, nodes, shape.groups.count());
  const int module_size = free < nodes ? settings.integer("module_size") : 0;
  check_chain_work(
      noise_options(settings), shape.groups,
      {.nodes = nodes, .largest_block = std::max(module_size, std::min(free, edges + 1)), .edges = edges});
  return shape;
}

Simulation draw_rewiring(const Settings& settings, const ScenarioShape& shape, const Key& key,
                         const Key& network) {
  Simulation simulation;
  simulation.truth = draw_signed_edges(settings, shape, network);
  if (const double eigenvalue = largest_eigenvalue(simulation.truth); eigenvalue > 0) {
    simulation.truth.scale(settings.real("strength") / eigenvalue);
  }
  simulation.profiles = Eigen::MatrixXd::Zero(shape.groups.count(), shape.nodes);
  if (!settings.is_default("modules")) plant_modules(settings, simulation, Rng(network.with("modules")));
  simulation.data.values =
      draw_noise(simulation.truth, shape.groups, noise_options(settings), key.with("noise"));
  for (int t = 0; t < shape.groups.count() && !settings.is_default("changing_modules"); ++t) {
    simulation.data.values.middleRows(shape.groups.start(t), shape.groups.sizes[t]).rowwise() +=
        simulation.profiles.row(t);
  }
  for (int node = 1; node <= shape.nodes; ++node)
    simulation.data.names.push_back(fmt::format("node_{}", node));
  return simulation;
}

void describe_rewiring(const Settings& settings, Description& text) {
  const bool switches = settings.integer("switching_edges") > 0;
  const bool has_edges = switches || settings.integer("persistent_edges") > 0;
  const bool has_modules = settings.integer("modules") > 0;
  const bool is_marginal = settings.text("truth") == "marginal";
  if (has_edges) {
    text.say(
        "The generator `rewiring` drew a {graph} graph on {nodes} nodes, with {persistent_edges} edges that "
        "persisted and {switching_edges} that changed at a random time.");
    text.say(
        "The edges had random signs, and were scaled so that the largest eigenvalue of the weights was "
        "{strength}.");
  } else {
    text.say(has_modules ? "The generator `rewiring` drew {nodes} nodes, with no edge outside modules."
                         : "The generator `rewiring` drew {nodes} nodes without any edge.");
  }
  if (switches && settings.is_default("edge_change"))
    text.say("Half of the changing edges switched on, and half off.");
  if (has_edges && !settings.flag("fixed_network")) text.say("Each data set had a graph of its own.");
  if (has_modules)
    text.say(
        "The modules, {modules} in number, were cliques of {module_size} nodes with a correlation of "
        "{module_correlation}.");
  if (!settings.is_default("changing_modules"))
    text.say(
        "At a random time {changing_modules} of them changed: by turns, one rose by the noise's standard "
        "deviation, and one lost its edges.");
  if (is_marginal) text.say("The truth was not this graph, but the correlations that it causes.");
  text.tells({"truth", "persistent_edges", "switching_edges"});
  text.idle_unless(has_edges, {"graph", "strength", "weakest_weight"});
  text.idle_unless(switches, {"edge_change"});
  text.idle_unless(has_modules, {"module_size", "module_correlation", "changing_modules"});
  text.idle_unless(is_marginal, {"least_correlation"});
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
  const std::vector<Parameter> shapes = listed_if_set({
      {"weakest_weight",
       real,
       1.0,
       1e-6,
       1,
       {},
       "edges' sizes are uniform from this share of the largest to 1"},
      {"edge_change", text, edge_change_names[0], 0, 0, edge_change_names, "how the switching edges change"},
      {"modules", integer, 0.0, 0, 1e4, {}, "sets of co-expressed nodes, which come first"},
      {"module_size", integer, 10.0, 2, 500, {}, "with modules: the nodes in each"},
      {"module_correlation", real, 0.5, 1e-6, 0.99, {}, "with modules: the correlation within each"},
      {"changing_modules",
       integer,
       0.0,
       0,
       1e4,
       {},
       "with modules: how many rise or fall apart at a random time"},
  });
  std::ranges::copy(shapes, std::back_inserter(parameters));
  std::ranges::move(marginal_truth_parameters(), std::back_inserter(parameters));
  std::ranges::move(noise_parameters({.sd = 1, .chain = false}), std::back_inserter(parameters));
  return {"rewiring", parameters, rewiring_shape, draw_rewiring, describe_rewiring};
}

}  // namespace tvnet
