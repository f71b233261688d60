#include "sim/four_type.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "model/base/random.hpp"
#include "sim/noise.hpp"
#include "sim/time_design.hpp"

namespace tvnet {
namespace {

enum class NodeType : std::uint8_t { decreasing, increasing, peak, null };

double unit_profile(NodeType type, double position, double period, int time_points) {
  if (type == NodeType::increasing) position = time_points + 1 - position;
  const double u = (position - 1) / (period - 1);
  if (type == NodeType::null || u >= 1) return 0;
  return type == NodeType::peak ? std::sin(std::numbers::pi * u) : 1 - u;
}

Eigen::MatrixXd draw_profiles(const Settings& settings, const ScenarioShape& shape, Rng rng) {
  const int per_type = settings.integer("nodes_per_type");
  const double amplitude = settings.real("amplitude");
  const double stretch = settings.real("stretch");
  const int time_points = shape.groups.count();
  const std::vector<double> positions = time_positions(shape.groups);
  Eigen::MatrixXd profiles(time_points, shape.nodes);
  for (int node = 0; node < shape.nodes; ++node) {
    const auto type = static_cast<NodeType>(node / per_type);
    const double period = std::max(2.0, time_points - stretch * rng.uniform());
    for (int t = 0; t < time_points; ++t) {
      profiles(t, node) = amplitude * unit_profile(type, positions[t], period, time_points);
    }
  }
  return profiles;
}

TrueNetwork join_within_types(const Settings& settings, const Eigen::MatrixXd& profiles) {
  const int per_type = settings.integer("nodes_per_type");
  const bool gated = settings.flag("gated");
  const int joined_nodes = (settings.flag("connect_null") ? 4 : 3) * per_type;
  TrueNetwork network(4 * per_type, static_cast<int>(profiles.rows()));
  std::vector<double> path(network.time_points, 1.0 / per_type);
  for (int i = 0; i < joined_nodes; ++i) {
    for (int j = i - i % per_type; j < i; ++j) {
      for (int t = 0; gated && t < network.time_points; ++t)
        path[t] = profiles(t, i) > 0 && profiles(t, j) > 0 ? 1.0 / per_type : 0;
      network.join(i, j, path);
    }
  }
  return network;
}

ScenarioShape four_type_shape(const Settings& settings) {
  const int per_type = settings.integer("nodes_per_type");
  ScenarioShape shape{4 * per_type, time_design(settings), {"decreasing", "increasing", "peak", "null"}};
  // A sweep of a clique keeps a running sum, so its edges cost nothing.
  check_chain_work(noise_options(settings), shape.groups, {.nodes = shape.nodes, .largest_block = per_type});
  return shape;
}

Simulation draw_four_type(const Settings& settings, const ScenarioShape& shape, const Key& key) {
  Simulation simulation;
  simulation.profiles = draw_profiles(settings, shape, Rng(key.with("profiles")));
  simulation.truth = join_within_types(settings, simulation.profiles);
  Eigen::MatrixXd& values = simulation.data.values;
  values = draw_noise(simulation.truth, shape.groups, noise_options(settings), key.with("noise"));
  for (int t = 0; t < shape.groups.count(); ++t) {
    values.middleRows(shape.groups.start(t), shape.groups.sizes[t]).rowwise() += simulation.profiles.row(t);
  }
  const int per_type = settings.integer("nodes_per_type");
  for (const std::string& type : shape.node_types) {
    for (int number = 1; number <= per_type; ++number)
      simulation.data.names.push_back(fmt::format("{}_{}", type, number));
  }
  return simulation;
}

}  // namespace

Generator four_type_generator() {
  using enum ParameterType;
  std::vector<Parameter> parameters{
      {"nodes_per_type", integer, 10.0, 1, 1250, {}, "the number of nodes of each of the four types"},
      {"amplitude", real, 1.0, 0, 1e6, {}, "the height of the mean profiles"},
      {"stretch", real, 3.0, 0, max_time_groups, {}, "a node's period is up to this much shorter than T"},
      {"connect_null", boolean, true, 0, 0, {}, "null nodes are joined to each other too"},
      {"gated", boolean, false, 0, 0, {}, "an edge exists only while both its nodes' profiles are above 0"},
  };
  std::ranges::move(noise_parameters({.sd = 0.2, .chain = true}), std::back_inserter(parameters));
  return {"four-type", parameters, four_type_shape, draw_four_type};
}

}  // namespace tvnet
