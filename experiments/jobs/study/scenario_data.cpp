#include "experiments/jobs/study/scenario_data.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <string>
#include <utility>

#include "experiments/jobs/generate/generate.hpp"
#include "sim/count_model.hpp"
#include "sim/generator.hpp"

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

}  // namespace

DrawnData draw_data(const Experiment& experiment, int scenario, int number,
                    const std::filesystem::path& logs) {
  const ScenarioRecipe& recipe = experiment.scenarios[scenario];
  const std::int64_t seed = experiment.design.seed;
  const Key streams = recipe.key;
  const Key key = repetition_key(seed, streams, number);
  if (recipe.generator != nullptr) {
    Simulation drawn = generate(*recipe.generator, recipe.settings, seed, streams, number);
    if (recipe.like) imitate_counts(drawn, *recipe.like, key.with("counts"));
    std::vector<int> targets = places_of(recipe.targets, drawn);
    return {key, {std::move(drawn)}, std::move(targets)};
  }
  const std::string log = fmt::format("scenario-{}-repetition-{}-generator", scenario + 1, number);
  KnownData known = recipe.own.get(number, key.with("data"), logs / log);
  const Simulation& drawn = known.simulation;
  std::vector<int> targets =
      choose_targets({.nodes = drawn.truth.nodes, .groups = drawn.data.groups}, recipe.own.targets);
  return {key, std::move(known), std::move(targets)};
}

}  // namespace tvnet
