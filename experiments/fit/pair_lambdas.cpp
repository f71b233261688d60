#include "experiments/fit/pair_lambdas.hpp"

#include <fmt/core.h>

#include <string_view>
#include <unordered_map>

#include "experiments/input/edge_table.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

/// For each name, its row in the data or -1.
std::vector<int> rows_in_data(const std::vector<std::string>& names, const Dataset& data) {
  std::unordered_map<std::string_view, int> known;
  for (int gene = 0; gene < std::ssize(data.genes); ++gene) known.emplace(data.genes[gene], gene);
  std::vector<int> rows;
  for (const std::string& name : names) {
    const auto found = known.find(name);
    rows.push_back(found == known.end() ? -1 : found->second);
  }
  return rows;
}

}  // namespace

PairLambdas::PairLambdas(const std::string& path, ModelOptions model, FitProblem& problem) {
  if (path.empty()) return;
  const EdgeTable table = read_edge_table(path, {.value_column = "lambda", .needs_values = true});
  for (const std::string& warning : table.warnings) problem.tell(warning);
  const std::vector<int> genes = rows_in_data(table.genes, problem.data);
  int unused = 0;
  for (const EdgeRow& row : table.rows) {
    try {
      model.lambda_factors = {row.value / model.lambda};
      check_options(model);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}, line {}: {}", path, row.line, error.what()));
    }
    if (genes[row.from] < 0 || genes[row.to] < 0) {
      ++unused;
      continue;
    }
    const double first = lambdas_.try_emplace({genes[row.to], genes[row.from]}, row.value).first->second;
    if (first != row.value) {
      throw InputError(fmt::format("{}, line {}: \"{}\" to \"{}\" has lambda {}, but {} on an earlier line",
                                   path, row.line, table.genes[row.from], table.genes[row.to], row.value,
                                   first));
    }
  }
  if (lambdas_.empty()) {
    throw InputError(
        fmt::format("{}: no row names two genes of the data. Names must match, letter case included", path));
  }
  for (const auto& [pair, lambda] : std::map(lambdas_))
    lambdas_.try_emplace({pair.second, pair.first}, lambda);
  if (unused > 0) {
    problem.tell(
        fmt::format("{} of the {} pairs in {} name a gene that is not in the data, and are not used.", unused,
                    table.rows.size(), path));
  }
}

ModelOptions PairLambdas::model_for(ModelOptions model, int target, std::span<const int> predictors) const {
  for (std::size_t j = 0; j < predictors.size(); ++j) {
    const auto found = lambdas_.find({target, predictors[j]});
    if (found == lambdas_.end() || found->second == model.lambda) continue;
    model.lambda_factors.resize(predictors.size(), 1);
    model.lambda_factors[j] = found->second / model.lambda;
  }
  return model;
}

Key PairLambdas::hashed_into(Key key) const {
  for (const auto& [pair, lambda] : lambdas_) {
    key = key.with("to", pair.first).with("from", pair.second).with("lambda", lambda);
  }
  return key;
}

}  // namespace tvnet
