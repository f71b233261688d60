#include <fmt/format.h>
#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "experiments/jobs/generate/generate.hpp"
#include "experiments/jobs/generate/profile_file.hpp"
#include "experiments/jobs/study/config/blocks.hpp"
#include "experiments/jobs/study/config/command_keys.hpp"
#include "experiments/jobs/study/config/design.hpp"
#include "experiments/jobs/study/config/experiment.hpp"
#include "experiments/jobs/study/config/grid.hpp"
#include "experiments/jobs/study/config/labels.hpp"
#include "experiments/jobs/study/config/look_alike.hpp"
#include "experiments/jobs/study/config/section.hpp"
#include "experiments/jobs/study/config/targets_key.hpp"
#include "model/base/key.hpp"
#include "model/base/parameter.hpp"
#include "model/base/revision.hpp"
#include "sim/generator.hpp"

namespace tvnet {
namespace {

/// As the generator orders the nodes, before any shuffle.
std::vector<int> generated_targets(const ScenarioRecipe& recipe, const ScenarioShape& shape,
                                   const TargetChoice& targets) {
  if (targets.names.empty()) return choose_targets(shape, targets.value);
  return targets.among(
      simulate(*recipe.generator, Settings(recipe.settings).set("shuffle_nodes", false), Key()).data.names);
}

void add_scenario(const Generator& generator, const Settings& given, std::optional<LookAlike>& like,
                  const Section& block, const Section& evaluate, Experiment& experiment) {
  ScenarioRecipe recipe{.generator = &generator};
  block.locate_errors([&] { recipe.settings = with_profiles_read(given, experiment.folder); });
  recipe.key = scenario_key(generator, recipe.settings);
  if (like) like->apply(recipe);
  Design& design = experiment.design;
  const Section of_targets = targets_section(block, evaluate);
  const TargetChoice targets = read_targets(of_targets);
  const Key key = targets.hashed_into(design.paired ? recipe.key.with("paired") : recipe.key);
  const std::string id = with_revision(key, "revision", generator.revision).hex();
  if (std::ranges::count(design.scenarios, id, &Design::Scenario::id) > 0) return;

  ScenarioShape shape;
  block.locate_errors([&] { shape = scenario_shape(generator, recipe.settings); });
  of_targets.locate_errors([&] { recipe.targets = generated_targets(recipe, shape, targets); });

  // The tables show a file of profiles by its name.
  FieldList fields = fields_of(like ? recipe.settings : given);
  fields.insert(fields.begin(), Field{"generator", generator.name});
  if (like) fields.push_back({"like", like->name()});
  fields.push_back({"targets", targets.value});
  design.scenarios.push_back({id, fields});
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
    const std::size_t first = experiment.design.scenarios.size();
    const bool is_implied = block.find(generator_key.key) == nullptr && names_outside_code(block);
    for (const Value& name :
         is_implied ? std::vector<Value>{std::string(command_generator_name)} : block.axis(generator_key)) {
      if (to_text(name) == command_generator_name || to_text(name) == files_generator_name) {
        (to_text(name) == files_generator_name ? read_file_scenarios : read_command_scenarios)(
            block, evaluate, experiment);
        continue;
      }
      const Generator& generator = find_generator(to_text(name));
      block.allow({generator_key.key, "label", "like", "targets"}, generator.parameters);
      std::optional<LookAlike> like;
      if (block.find("like") != nullptr) like.emplace(block, generator, experiment);
      const GridLimit limit{max_scenarios - experiment.scenarios.size(), rule};
      for (const GridPoint& point : expand_grid(generator.parameters, {block}, limit)) {
        add_scenario(generator, point.settings, like, block, evaluate, experiment);
      }
    }
    const std::string label = read_label(block);
    for (Design::Scenario& scenario : std::span(experiment.design.scenarios).subspan(first))
      scenario.label = label;
  }
  const auto finds_omega = [](const ScenarioRecipe& it) { return !it.settings.is_default("dropout_share"); };
  if (std::ranges::any_of(experiment.scenarios, finds_omega))
    experiment.design.chosen.emplace_back("dropout_omega");
}

}  // namespace tvnet
