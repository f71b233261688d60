#include "experiments/study/config/lambda_table.hpp"

#include <fmt/core.h>

#include "experiments/engine/files/suggest.hpp"
#include "experiments/input/edge_table.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

LambdaTable read_factors(const std::filesystem::path& file, ModelOptions model,
                         std::set<std::string>& warnings) {
  const EdgeTable edges = read_edge_table(file, {.value_column = "lambda", .needs_values = true});
  if (edges.rows.empty()) throw InputError(fmt::format("{} lists no pair of nodes", file.string()));
  warnings.insert(edges.warnings.begin(), edges.warnings.end());
  LambdaTable table;
  for (const EdgeRow& row : edges.rows) {
    const double factor = row.value / model.lambda;
    try {
      model.lambda_factors = {factor};
      check_options(model);
      if (table.try_emplace({edges.genes[row.to], edges.genes[row.from]}, factor).first->second != factor) {
        throw InputError("this pair already has another lambda");
      }
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}, line {}: {}", file.string(), row.line, error.what()));
    }
  }
  return table;
}

}  // namespace

void attach_lambda_table(const std::filesystem::path& file, MethodRecipe& recipe,
                         std::set<std::string>& warnings) {
  try {
    recipe.lambda_table = read_factors(file, model_options(recipe.settings), warnings);
  } catch (const InputError& error) {
    throw InputError(fmt::format("lambda_table: {}", error.what()));
  }
  for (const auto& [pair, factor] : recipe.lambda_table) {
    if (factor == 1) continue;
    recipe.key = recipe.key.with("target", pair.first).with("predictor", pair.second).with("factor", factor);
  }
}

std::vector<double> lambda_factors(const LambdaTable& table, const std::vector<std::string>& nodes) {
  if (table.empty()) return {};
  std::map<std::string_view, std::size_t> positions;
  for (std::size_t node = 0; node < nodes.size(); ++node) positions[nodes[node]] = node;
  const auto position = [&](const std::string& name) {
    if (positions.contains(name)) return positions[name];
    throw InputError(fmt::format(R"(lambda_table names "{}", but the nodes are "{}" to "{}"{})", name,
                                 nodes.front(), nodes.back(), did_you_mean(name, nodes)));
  };
  std::vector<double> factors(nodes.size() * nodes.size(), 1.0);
  for (const auto& [pair, factor] : table) {
    factors[position(pair.first) * nodes.size() + position(pair.second)] = factor;
  }
  return factors;
}

}  // namespace tvnet
