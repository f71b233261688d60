#include "experiments/input/lambda_table.hpp"

#include <fmt/format.h>

#include <string_view>
#include <unordered_map>
#include <utility>

#include "experiments/input/edge_table.hpp"
#include "model/base/error.hpp"

namespace tvnet {

LambdaTable read_lambda_table(const std::filesystem::path& file, double common) {
  EdgeTable edges = read_edge_table(file, {.value_column = "lambda", .needs_values = true});
  if (edges.rows.empty()) throw InputError(fmt::format("{} lists no pair of genes", file.string()));
  LambdaTable table{std::move(edges.genes), {}, std::move(edges.warnings)};
  for (const EdgeRow& row : edges.rows) {
    try {
      table.lambdas.add(row.to, row.from, row.value, common);
    } catch (const InputError& error) {
      throw InputError(fmt::format(R"({}, line {}: "{}" to "{}": {})", file.string(), row.line,
                                   table.genes[row.from], table.genes[row.to], error.what()));
    }
  }
  return table;
}

std::vector<int> positions_among(std::span<const std::string> names, std::span<const std::string> genes) {
  if (names.empty()) return {};
  std::unordered_map<std::string_view, int> known;
  for (int gene = 0; gene < std::ssize(genes); ++gene) known.emplace(genes[gene], gene);
  std::vector<int> positions;
  for (const std::string& name : names) {
    const auto found = known.find(name);
    positions.push_back(found == known.end() ? -1 : found->second);
  }
  return positions;
}

PairLambdas lambdas_among(const LambdaTable& table, std::span<const std::string> genes, double common) {
  const std::vector<int> at = positions_among(table.genes, genes);
  PairLambdas lambdas;
  for (const auto& [pair, lambda] : table.lambdas.entries()) {
    if (at[pair.first] >= 0 && at[pair.second] >= 0)
      lambdas.add(at[pair.first], at[pair.second], lambda, common);
  }
  return lambdas;
}

}  // namespace tvnet
