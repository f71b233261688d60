#include <fmt/format.h>
#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "experiments/jobs/generate/generate.hpp"
#include "experiments/jobs/study/config/blocks.hpp"
#include "experiments/jobs/study/config/design.hpp"
#include "experiments/jobs/study/config/experiment.hpp"
#include "experiments/jobs/study/config/grid.hpp"
#include "experiments/jobs/study/config/look_alike.hpp"
#include "experiments/jobs/study/config/section.hpp"
#include "model/base/key.hpp"
#include "model/base/parameter.hpp"
#include "model/base/revision.hpp"
#include "sim/generator.hpp"

namespace tvnet {
namespace {

void add_scenario(const Generator& generator, const Settings& given, std::optional<LookAlike>& like,
                  const Section& block, const Section& evaluate, Experiment& experiment) {
  ScenarioRecipe recipe{.generator = &generator, .settings = given, .key = scenario_key(generator, given)};
  if (like) like->apply(recipe);
  const Settings& settings = recipe.settings;
  if (std::ranges::count(experiment.scenarios, recipe.key, &ScenarioRecipe::key) > 0) return;

  ScenarioShape shape;
  block.locate_errors([&] { shape = scenario_shape(generator, settings); });
  const Value targets = evaluate.value(targets_parameter());
  evaluate.locate_errors([&] { recipe.targets = choose_targets(shape, targets); });

  FieldList fields = fields_of(settings);
  fields.insert(fields.begin(), Field{"generator", generator.name});
  if (like) fields.push_back({"like", like->name()});
  fields.push_back({"targets", targets});
  const Key id = with_revision(recipe.key.with("targets", to_text(targets)), "revision", generator.revision);
  experiment.design.scenarios.push_back({id.hex(), fields});
  experiment.scenarios.push_back(std::move(recipe));
}

}  // namespace

std::vector<std::string> generator_names() {
  std::vector<std::string> names = names_in(generators());
  names.emplace_back(command_generator_name);
  names.emplace_back(files_generator_name);
  return names;
}

void read_scenarios(const Section& top, Experiment& experiment) {
  const Parameter generator_key{.key = "generator",
                                .type = ParameterType::text,
                                .fallback = generators().front().name,
                                .words = generator_names()};
  const std::string rule = fmt::format("a study may have {} scenarios at most", max_scenarios);
  const Section evaluate = top.table("evaluate");
  for (const Section& block :
       top.find("data") == nullptr ? std::vector{top.table("data")} : top.blocks("data")) {
    for (const Value& name : block.axis(generator_key)) {
      if (to_text(name) == command_generator_name || to_text(name) == files_generator_name) {
        (to_text(name) == files_generator_name ? read_file_scenarios : read_command_scenarios)(
            block, evaluate, experiment);
        continue;
      }
      const Generator& generator = find_generator(to_text(name));
      block.allow({generator_key.key, "like"}, generator.parameters);
      std::optional<LookAlike> like;
      if (block.find("like") != nullptr) like.emplace(block, generator, experiment);
      const GridLimit limit{max_scenarios - experiment.scenarios.size(), rule};
      for (const GridPoint& point : expand_grid(generator.parameters, {block}, limit)) {
        add_scenario(generator, point.settings, like, block, evaluate, experiment);
      }
    }
  }
}

}  // namespace tvnet
