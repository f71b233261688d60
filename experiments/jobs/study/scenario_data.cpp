#include "experiments/jobs/study/scenario_data.hpp"

#include <fmt/format.h>
#include <string>
#include <utility>

#include "experiments/jobs/generate/generate.hpp"
#include "sim/count_model.hpp"
#include "sim/generator.hpp"

namespace tvnet {

DrawnData draw_data(const Experiment& experiment, int scenario, int number,
                    const std::filesystem::path& logs) {
  const ScenarioRecipe& recipe = experiment.scenarios[scenario];
  const Key key = repetition_key(experiment.design.seed, recipe.key, number);
  if (recipe.generator != nullptr) {
    Simulation drawn = generate(*recipe.generator, recipe.settings, key);
    if (recipe.like) imitate_counts(drawn, *recipe.like, key.with("counts"));
    return {key, {std::move(drawn)}, recipe.targets};
  }
  const std::string log = fmt::format("scenario-{}-repetition-{}-generator", scenario + 1, number);
  KnownData known = recipe.own.get(number, key.with("data"), logs / log);
  const Simulation& drawn = known.simulation;
  std::vector<int> targets =
      choose_targets({.nodes = drawn.truth.nodes, .groups = drawn.data.groups}, recipe.own.targets);
  return {key, std::move(known), std::move(targets)};
}

}  // namespace tvnet
