#include "sim/stage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include "model/base/error.hpp"
#include "model/base/random.hpp"
#include "sim/dropout.hpp"
#include "sim/effects.hpp"
#include "sim/observation.hpp"
#include "sim/replicates.hpp"

namespace tvnet {
namespace {

std::vector<double> column_sds(const Eigen::MatrixXd& values) {
  const auto degrees = static_cast<double>(std::max<Eigen::Index>(1, values.rows() - 1));
  std::vector<double> sds;
  for (const auto column : values.colwise())
    sds.push_back(std::sqrt((column.array() - column.mean()).square().sum() / degrees));
  return sds;
}

template <typename Item>
std::vector<Item> items_from(const std::vector<Item>& items, std::span<const int> origins) {
  std::vector<Item> taken;
  if (items.empty()) return taken;
  std::ranges::transform(origins, std::back_inserter(taken), [&](int origin) { return items[origin]; });
  return taken;
}

bool is_symmetric(const TrueNetwork& network) {
  return std::ranges::all_of(first_numbers(network.nodes), [&](int node) {
    return std::ranges::all_of(network.neighbours(node), [&](TrueNetwork::Neighbour other) {
      return std::ranges::equal(network.path(other), network.path(other.node, node));
    });
  });
}

/// Names such as peak_3 give the network away as their order does, so they go too.
void shuffle_nodes(Simulation& simulation, Rng rng) {
  std::vector<int>& origins = simulation.origins = first_numbers(simulation.truth.nodes);
  rng.shuffle(std::span(origins));
  simulation.data.values = simulation.data.values(Eigen::indexing::all, origins).eval();
  simulation.profiles = simulation.profiles(Eigen::indexing::all, origins).eval();
  simulation.truth = reordered(simulation.truth, origins);
  simulation.modules = items_from(simulation.modules, origins);
  simulation.original_names = items_from(simulation.data.names, origins);
  for (int node = 0; node < simulation.truth.nodes; ++node)
    simulation.data.names[node] = fmt::format("node_{}", node + 1);
}

}  // namespace

std::vector<Parameter> stage_parameters() {
  using enum ParameterType;
  std::vector<Parameter> parameters = effect_parameters();
  std::ranges::move(replicate_parameters(), std::back_inserter(parameters));
  std::ranges::move(observation_parameters(), std::back_inserter(parameters));
  parameters.push_back(
      {"shuffle_nodes", boolean, false, 0, 0, {}, "nodes come in a random order, under plain names", true});
  parameters.push_back(
      {"fixed_network", boolean, false, 0, 0, {}, "all repetitions share one network", true});
  return parameters;
}

void check_stage(const Settings& settings) {
  for (const char* key :
       {"library_size", "library_sd", "count_transform", "dispersion", "zero_share", "other_counts"}) {
    if (!settings.flag("counts") && !settings.is_default(key))
      throw InputError(fmt::format("{} is set, but applies only with counts = true", key));
  }
  for (const char* key : {"shared_replicates", "replicate_edges", "replicate_sd"}) {
    if (settings.is_default("replicates") && !settings.is_default(key))
      throw InputError(fmt::format("{} is set, but applies only with replicates of 2 or more", key));
  }
  check_effects(settings);
  check_dropout(settings);
}

void apply_stage(Simulation& simulation, const Settings& settings, const Key& key, const Key& network) {
  if (simulation.profiles.size() == 0) simulation.profiles = group_means(simulation.data);
  if (!settings.is_default("replicates")) add_replicates(simulation, settings, key.with("replicates"));
  add_effects(simulation, settings, key.with("effects"));
  simulation.truth.node_sd = column_sds(simulation.data.values);
  observe(simulation, settings, key);
  if (settings.flag("shuffle_nodes")) shuffle_nodes(simulation, Rng(network.with("order of nodes")));
}

TrueNetwork reordered(const TrueNetwork& network, std::span<const int> origins) {
  TrueNetwork result(network.nodes, network.time_points);
  std::vector<double> weights;
  if (is_symmetric(network)) {
    std::vector<int> places(origins.size());
    for (int node = 0; node < network.nodes; ++node) places[origins[node]] = node;
    for (int node = 0; node < network.nodes; ++node) {
      for (const TrueNetwork::Neighbour other : network.neighbours(origins[node])) {
        if (places[other.node] > node) continue;
        weights.assign(network.path(other).begin(), network.path(other).end());
        result.join(node, places[other.node], weights);
      }
    }
  } else {
    for (const int target : origins) {
      for (const int predictor : origins)
        std::ranges::copy(network.path(target, predictor), std::back_inserter(weights));
    }
    result = TrueNetwork::from_dense(network.nodes, network.time_points, weights);
  }
  result.node_sd = items_from(network.node_sd, origins);
  return result;
}

}  // namespace tvnet
