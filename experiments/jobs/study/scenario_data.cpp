#include "experiments/jobs/study/scenario_data.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cstdint>
#include <mutex>
#include <stdexcept>
#include <string>
#include <utility>

#include "experiments/jobs/generate/generate.hpp"
#include "experiments/jobs/study/config/targets_key.hpp"
#include "sim/count_model.hpp"
#include "sim/generator.hpp"
#include "sim/stage.hpp"

namespace tvnet {
namespace {

/// The positions of these nodes after a shuffle.
std::vector<int> places_of(const std::vector<int>& targets, const Simulation& simulation) {
  if (simulation.origins.empty()) return targets;
  std::vector<int> places = first_numbers(simulation.truth.nodes);
  std::erase_if(places,
                [&](int node) { return !std::ranges::binary_search(targets, simulation.origins[node]); });
  return places;
}

/// It does not depend on the order of the nodes.
Key hash_of_truth(const Simulation& simulation) {
  const std::vector<std::string>& names = simulation.data.names;
  std::uint64_t sum = 0;
  for (int node = 0; node < simulation.truth.nodes; ++node) {
    for (const TrueNetwork::Neighbour other : simulation.truth.neighbours(node)) {
      Key edge = Key().with(names[node], names[other.node]);
      for (const double weight : simulation.truth.path(other)) edge = edge.with("weight", weight);
      sum += edge.words()[0];
    }
  }
  return Key().with("edges", sum);
}

/// The user's data of one repetition, after the stage that follows every generator.
KnownData own_data(const ScenarioRecipe& recipe, std::int64_t seed, const Key& streams, int number,
                   const std::filesystem::path& log) {
  const auto data_key = [&](int repetition) {
    return repetition_key(seed, streams, repetition).with("data");
  };
  FirstTruth* first = recipe.own.first_truth.get();
  const Key network = data_key(first == nullptr ? number : 0);
  KnownData known = recipe.own.get(number, data_key(number), network, log);
  if (first != nullptr && number > 1) {
    const std::scoped_lock lock(first->mutex);
    if (!first->hash) first->hash = hash_of_truth(recipe.own.get(1, data_key(1), network, log).simulation);
    if (first->hash != hash_of_truth(known.simulation)) {
      throw std::runtime_error(
          fmt::format("fixed_network is set, but the truth differs from that of repetition 1; {}",
                      recipe.is_command() ? "the command must draw its network from network_seed.txt"
                                          : "give all replicates one truth"));
    }
  }
  const Settings stage = recipe.settings.part(stage_parameters());
  if (stage.hashed_into(Key()) == Key()) return known;
  apply_stage(known.simulation, stage, data_key(number), network);
  known.regulators = places_of(known.regulators, known.simulation);
  if (!known.named_groups.empty()) {
    const std::vector<int>& origins = known.simulation.origins;
    if (!origins.empty()) known.named_truth = reordered(known.named_truth, origins);
    known.named_truth.node_sd = known.simulation.truth.node_sd;
  }
  return known;
}

}  // namespace

DrawnData draw_data(const Experiment& experiment, int scenario, int number,
                    const std::filesystem::path& logs) {
  const ScenarioRecipe& recipe = experiment.scenarios[scenario];
  const std::int64_t seed = experiment.design.seed;
  const Key streams = experiment.design.paired ? Key().with("paired") : recipe.key;
  const Key key = repetition_key(seed, streams, number);
  if (recipe.generator != nullptr) {
    Simulation drawn = generate(*recipe.generator, recipe.settings, seed, streams, number);
    if (recipe.like) imitate_counts(drawn, *recipe.like, key.with("counts"));
    std::vector<int> targets = places_of(recipe.targets, drawn);
    return {key, {std::move(drawn)}, std::move(targets)};
  }
  const std::string log = fmt::format("scenario-{}-repetition-{}-generator", scenario + 1, number);
  KnownData known = own_data(recipe, seed, streams, number, logs / log);
  // A dry run puts a number in place of the names.
  TargetChoice choice{recipe.own.targets};
  if (!std::holds_alternative<double>(choice.value)) choice.names = recipe.own.target_names;
  std::vector<int> targets = choice.among(known.simulation.generator_names());
  if (choice.names.empty()) targets = places_of(targets, known.simulation);
  return {key, std::move(known), std::move(targets)};
}

}  // namespace tvnet
