#include <fmt/format.h>
#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "experiments/jobs/study/config/experiment.hpp"
#include "model/base/error.hpp"
#include "model/base/suggest.hpp"
#include "model/base/text.hpp"
#include "model/methods/pipeline.hpp"

namespace tvnet {
namespace {

std::vector<int> named_nodes(std::string_view key, std::span<const std::string> names,
                             std::span<const std::string> nodes) {
  std::vector<int> positions = positions_among(names, nodes);
  if (const auto absent = std::ranges::find(positions, -1); absent != positions.end()) {
    const std::string& name = names[absent - positions.begin()];
    throw InputError(fmt::format(R"({} names "{}", but the nodes are "{}" to "{}"{})", key, name,
                                 nodes.front(), nodes.back(), did_you_mean(name, nodes)));
  }
  std::ranges::sort(positions);
  return positions;
}

}  // namespace

PipelineInput MethodRecipe::input_for(std::span<const std::string> nodes) const {
  PipelineInput input{.data = {}, .targets = {}, .regulators = named_nodes("regulators", regulators, nodes)};
  if (!named_nodes("lambda_table", lambda_table.genes(), nodes).empty())
    input.lambdas = lambda_table.among(nodes, spec.common_lambda());
  return input;
}

const MethodRecipe& fitted_recipe(const Experiment& experiment, const Design::Row& row) {
  const std::map<int, int>& winners = experiment.design.methods[row.method].winners;
  const MethodRecipe& recipe = experiment.methods[row.method];
  return winners.contains(row.scenario) ? recipe.candidates[winners.at(row.scenario)] : recipe;
}

}  // namespace tvnet
