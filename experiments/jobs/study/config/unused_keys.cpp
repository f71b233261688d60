#include <fmt/format.h>
#include <algorithm>
#include <span>

#include "experiments/jobs/study/config/blocks.hpp"
#include "experiments/jobs/study/config/experiment.hpp"
#include "experiments/jobs/study/config/section.hpp"
#include "experiments/jobs/study/config/toml_tree.hpp"
#include "model/base/parameter.hpp"
#include "sim/generator.hpp"

namespace tvnet {
namespace {

/// The states that the generator's chain must pass to give every sample; 0 if there is no such chain.
double least_chain_steps(const ScenarioRecipe& scenario) {
  const Settings& settings = scenario.settings;
  if (scenario.generator == nullptr || !settings.has("chain_steps") || settings.text("sampling") != "chain")
    return 0;
  return std::ranges::max(scenario_shape(*scenario.generator, settings).groups.sizes) *
         settings.real("chain_thin");
}

}  // namespace

void warn_of_idle_keys(const Section& block, std::span<const MethodRecipe> settings, Experiment& experiment) {
  for (const TomlNode& entry : block.node().children) {
    const bool idle = std::ranges::all_of(settings, [&](const MethodRecipe& recipe) {
      // A lambda table's values count as multiples of the common one.
      if (recipe.is_command() || (entry.key == "lambda" && !recipe.lambda_table.rows.empty())) return false;
      return std::ranges::count(recipe.spec.traits().idle_keys, entry.key) > 0;
    });
    if (!idle) continue;
    experiment.warnings.insert(
        fmt::format("{}, line {}: the method \"{}\" does not use {} with its other settings{}",
                    experiment.file.string(), entry.line, block.text("name"), entry.key,
                    entry.type == TomlNode::Type::list ? ", so its values differ by chance alone" : ""));
  }
}

void warn_of_short_chains(Experiment& experiment) {
  for (const ScenarioRecipe& scenario : experiment.scenarios) {
    const double least = least_chain_steps(scenario);
    if (least == 0 || scenario.settings.is_default("chain_steps") ||
        scenario.settings.real("chain_steps") >= least)
      continue;
    experiment.warnings.insert(
        fmt::format("chain_steps is {}, but the samples of one time, chain_thin steps apart, take {} steps, "
                    "and so many are run",
                    scenario.settings.real("chain_steps"), least));
  }
}

}  // namespace tvnet
