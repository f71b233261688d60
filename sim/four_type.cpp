#include "sim/four_type.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/base/error.hpp"
#include "model/base/random.hpp"
#include "sim/noise.hpp"
#include "sim/time_design.hpp"
#include "sim/type_curves.hpp"

namespace tvnet {
namespace {

constexpr int max_typed_nodes = 5000;

Eigen::MatrixXd draw_profiles(const Settings& settings, const ScenarioShape& shape, const TypeCurves& curves,
                              Rng rng) {
  const double amplitude = settings.real("amplitude");
  const bool whole = settings.flag("whole_periods");
  const double least = whole ? std::ceil(settings.real("least_stretch")) : settings.real("least_stretch");
  const double range = (whole ? std::floor(settings.real("stretch")) : settings.real("stretch")) - least;
  const int time_points = shape.groups.count();
  const std::vector<double> positions = time_positions(shape.groups);
  Eigen::MatrixXd profiles(time_points, shape.nodes);
  for (int type = 0, node = 0; type < std::ssize(shape.type_sizes); ++type) {
    for (const int end = node + shape.type_sizes[type]; node < end; ++node) {
      const double longest = time_points - least;
      const double share = rng.uniform();
      const double period =
          std::max(2.0, whole ? longest - std::floor((range + 1) * share) : longest - range * share);
      for (int t = 0; t < time_points; ++t)
        profiles(t, node) = amplitude * curves.at(type, positions[t], period);
    }
  }
  return profiles;
}

/// The weight of each edge within a type.
double type_weight(const Settings& settings, const TypeCurves& curves, int type, int size) {
  return settings.flag("connect_null") || !curves.is_null(type) ? settings.real("coupling") / size : 0;
}

TrueNetwork join_within_types(const Settings& settings, const ScenarioShape& shape, const TypeCurves& curves,
                              const Eigen::MatrixXd& profiles) {
  const bool gated = settings.flag("gated");
  TrueNetwork network(shape.nodes, shape.groups.count());
  for (int type = 0, first = 0; type < std::ssize(shape.type_sizes); first += shape.type_sizes[type++]) {
    const double weight = type_weight(settings, curves, type, shape.type_sizes[type]);
    std::vector<double> path(network.time_points, weight);
    for (int i = first; weight != 0 && i < first + shape.type_sizes[type]; ++i) {
      for (int j = first; j < i; ++j) {
        for (int t = 0; gated && t < network.time_points; ++t)
          path[t] = profiles(t, i) > 0 && profiles(t, j) > 0 ? weight : 0;
        network.join(i, j, path);
      }
    }
  }
  return network;
}

std::vector<int> sizes_of_types(const Settings& settings, std::size_t types) {
  const std::vector<double> given = settings.reals("type_sizes");
  if (given.empty()) return std::vector(types, settings.integer("nodes_per_type"));
  if (!settings.is_default("nodes_per_type"))
    throw InputError("type_sizes and nodes_per_type are both set: keep one of them");
  if (given.size() != types) {
    throw InputError(fmt::format("type_sizes has {} values, but there are {} types: give one value per type",
                                 given.size(), types));
  }
  std::vector<int> sizes;
  sizes.reserve(types);
  for (const double size : given) {
    if (size != std::trunc(size))
      throw InputError(fmt::format("type_sizes holds {}, but must hold whole numbers", size));
    sizes.push_back(static_cast<int>(size));
  }
  return sizes;
}

void check_periods(const Settings& settings) {
  const double least = settings.real("least_stretch");
  const double most = settings.real("stretch");
  if (least > most)
    throw InputError(fmt::format("least_stretch is {}, but must not be above stretch, {}", least, most));
  if (settings.flag("whole_periods") && std::ceil(least) > most) {
    throw InputError(fmt::format("whole_periods needs a whole number from least_stretch, {}, to stretch, {}",
                                 least, most));
  }
}

/// In a clique of p' nodes with weight w, I - B has the eigenvalues 1 - (p' - 1) w and 1 + w.
void check_coupling(const Settings& settings, const ScenarioShape& shape, const TypeCurves& curves) {
  for (int type = 0; type < std::ssize(shape.type_sizes); ++type) {
    const double size = shape.type_sizes[type];
    const double weight = type_weight(settings, curves, type, shape.type_sizes[type]);
    if (size < 2 || std::max((size - 1) * weight, -weight) < 1 - 1e-9) continue;
    throw InputError(
        fmt::format("coupling is {}, which leaves {} nodes of one type no valid law: it must be above {} and "
                    "below {}/{}",
                    settings.real("coupling"), size, -size, size, size - 1));
  }
}

ScenarioShape four_type_shape(const Settings& settings) {
  if (!settings.is_default("profile") && !settings.is_default("profiles"))
    throw InputError("profile and profiles are both set: keep one of them");
  ScenarioShape shape{.groups = time_design(settings)};
  const TypeCurves curves(settings, shape.groups);
  shape.node_types = curves.names();
  shape.type_sizes = sizes_of_types(settings, shape.node_types.size());
  shape.nodes = std::accumulate(shape.type_sizes.begin(), shape.type_sizes.end(), 0);
  if (shape.nodes < 2 || shape.nodes > max_typed_nodes) {
    throw InputError(fmt::format("{} gives {} nodes, but there must be from 2 to {}",
                                 settings.is_default("type_sizes") ? "nodes_per_type" : "type_sizes",
                                 shape.nodes, max_typed_nodes));
  }
  check_periods(settings);
  if (!settings.is_default("coupling")) check_coupling(settings, shape, curves);
  // A sweep of a clique keeps a running sum, so its edges cost nothing.
  check_chain_work(noise_options(settings), shape.groups,
                   {.nodes = shape.nodes, .largest_block = std::ranges::max(shape.type_sizes)});
  return shape;
}

Simulation draw_four_type(const Settings& settings, const ScenarioShape& shape, const Key& key,
                          const Key& network) {
  const TypeCurves curves(settings, shape.groups);
  Simulation simulation;
  simulation.profiles = draw_profiles(settings, shape, curves, Rng(network.with("profiles")));
  simulation.truth = join_within_types(settings, shape, curves, simulation.profiles);
  Eigen::MatrixXd& values = simulation.data.values;
  values = draw_noise(simulation.truth, shape.groups, noise_options(settings), key.with("noise"));
  for (int t = 0; t < shape.groups.count(); ++t) {
    values.middleRows(shape.groups.start(t), shape.groups.sizes[t]).rowwise() += simulation.profiles.row(t);
  }
  for (std::size_t type = 0; type < shape.node_types.size(); ++type) {
    for (int number = 1; number <= shape.type_sizes[type]; ++number)
      simulation.data.names.push_back(fmt::format("{}_{}", shape.node_types[type], number));
  }
  return simulation;
}

void describe_four_type(const Settings& settings, Description& text) {
  const bool built_in = settings.is_default("profiles");
  const bool even = settings.is_default("type_sizes");
  text.say(built_in ? "The generator `four-type` (after Bartlett, Kosmidis and Silva, 2021) drew four types "
                      "of nodes, whose "
                      "means decreased, increased, peaked or stayed at 0."
                    : "The generator `four-type` (after Bartlett, Kosmidis and Silva, 2021) drew a type of "
                      "nodes for each "
                      "mean curve in `{profiles}`.");
  text.say(even ? "Each type had {nodes_per_type} nodes." : "The types had {type_sizes} nodes.");
  text.say(
      "The curves had an amplitude of {amplitude}, and each node's period was shorter than the whole course "
      "by up to {stretch} time steps.");
  text.say("Any two nodes of one type were joined, with a weight of {coupling} over the size of the type.");
  if (!settings.flag("connect_null")) text.say("Nodes whose mean stayed at 0 were not joined, however.");
  text.say(settings.flag("gated") ? "An edge existed only while the means of both its nodes were above 0."
                                  : "The network did not change over time.");
  text.tells({"connect_null", "gated"});
  text.idle_unless(even, {"nodes_per_type"});
  text.idle_unless(built_in, {"profile"});
  text.idle_unless(!settings.flag("gated"), {"connect_null"});
}

}  // namespace

Generator four_type_generator() {
  using enum ParameterType;
  const std::vector<std::string> shapes{"linear", "smooth"};
  const std::vector<std::string> sides{"quiet-side", "end"};
  std::vector<Parameter> parameters{
      {"nodes_per_type", integer, 10.0, 1, 1250, {}, "the number of nodes of each of the four types"},
      {"amplitude", real, 1.0, 0, 1e6, {}, "the height of the mean profiles"},
      {"stretch", real, 3.0, 0, max_time_groups, {}, "a node's period is up to this much shorter than T"},
      {"connect_null", boolean, true, 0, 0, {}, "null nodes are joined to each other too"},
      {"gated", boolean, false, 0, 0, {}, "an edge exists only while both its nodes' profiles are above 0"},
  };
  const std::vector<Parameter> further = listed_if_set({
      {"type_sizes", reals, {}, 1, 1250, {}, "the nodes of each type, in place of nodes_per_type"},
      {"coupling", real, 1.0, -1250, 1250, {}, "a factor on the weight 1/p' within a type of p' nodes"},
      {"profile", text, shapes[0], 0, 0, shapes, "the shapes of the mean profiles"},
      {"profiles", text, {}, 0, 0, {}, "a file of your own mean curves: a column per type, a row per time"},
      {"least_stretch", real, 0.0, 0, max_time_groups, {}, "a period is at least this much shorter than T"},
      {"whole_periods", boolean, false, 0, 0, {}, "periods are whole numbers"},
      {"padding", text, sides[0], 0, 0, sides, "where zeros fill a period up to T"},
  });
  std::ranges::copy(further, std::back_inserter(parameters));
  std::ranges::move(noise_parameters({.sd = 0.2, .chain = true}), std::back_inserter(parameters));
  return {"four-type", parameters, four_type_shape, draw_four_type, describe_four_type};
}

}  // namespace tvnet
