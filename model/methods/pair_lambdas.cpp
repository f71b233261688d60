#include "model/methods/pair_lambdas.hpp"

#include <fmt/format.h>

#include "model/base/error.hpp"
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

}  // namespace tvnet
