#include "experiments/io/lambda_table.hpp"

#include <fmt/format.h>
#include <tuple>

#include "analysis/network/edge_list.hpp"
#include "experiments/io/edge_table.hpp"
#include "model/base/error.hpp"

namespace tvnet {

LambdaTable read_lambda_table(const std::filesystem::path& file, double common,
                              std::vector<std::string>& warnings) {
  const EdgeTable read = read_edge_table(file, {.value_column = "lambda", .needs_values = true});
  if (read.edges.empty()) throw InputError(fmt::format("{} lists no pair of genes", file.string()));
  warnings.insert(warnings.end(), read.warnings.begin(), read.warnings.end());
  LambdaTable table{file.string()};
  for (const ListedEdge& edge : read.edges)
    table.rows.push_back({read.genes[edge.from], read.genes[edge.to], edge.score, edge.line});
  std::ignore = table.among(read.genes, common);
  return table;
}

}  // namespace tvnet
