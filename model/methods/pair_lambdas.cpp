#include "model/methods/pair_lambdas.hpp"

#include <fmt/format.h>
#include <cstddef>
#include <set>

#include "model/base/error.hpp"
#include "model/base/text.hpp"
#include "model/priors/options.hpp"

namespace tvnet {

void PairLambdas::add(int target, int predictor, double lambda, double common) {
  check_lambda_factor(lambda / common);
  const double first = lambdas_.try_emplace({target, predictor}, lambda).first->second;
  if (first != lambda)
    throw InputError(fmt::format("this pair has lambda {}, but already has another, {}", lambda, first));
}

void PairLambdas::make_two_way() {
  for (const auto& [pair, lambda] : std::map(lambdas_))
    lambdas_.try_emplace({pair.second, pair.first}, lambda);
}

std::vector<double> PairLambdas::factors(int target, std::span<const int> predictors, double common) const {
  std::vector<double> factors;
  for (std::size_t j = 0; j < predictors.size() && !empty(); ++j) {
    const auto found = lambdas_.find({target, predictors[j]});
    if (found == lambdas_.end() || found->second == common) continue;
    factors.resize(predictors.size(), 1);
    factors[j] = found->second / common;
  }
  return factors;
}

Key PairLambdas::hashed_into(Key key) const {
  for (const auto& [pair, lambda] : lambdas_)
    key = key.with("to", pair.first).with("from", pair.second).with("lambda", lambda);
  return key;
}

std::vector<std::string> LambdaTable::genes() const {
  std::set<std::string> names;
  for (const Row& row : rows) names.insert({row.regulator, row.target});
  return {names.begin(), names.end()};
}

PairLambdas LambdaTable::among(std::span<const std::string> names, double common) const {
  std::vector<std::string> ends;
  for (const Row& row : rows) ends.insert(ends.end(), {row.target, row.regulator});
  const std::vector<int> at = positions_among(ends, names);
  PairLambdas lambdas;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    try {
      if (at[2 * i] >= 0 && at[2 * i + 1] >= 0) lambdas.add(at[2 * i], at[2 * i + 1], rows[i].lambda, common);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}{}: {} to {}: {}", source,
                                   rows[i].line > 0 ? fmt::format(", line {}", rows[i].line) : "",
                                   cite(rows[i].regulator), cite(rows[i].target), error.what()));
    }
  }
  return lambdas;
}

}  // namespace tvnet
