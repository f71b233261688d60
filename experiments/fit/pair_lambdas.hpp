#pragma once

#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "experiments/fit/problem.hpp"
#include "model/base/key.hpp"
#include "model/priors/options.hpp"

namespace tvnet {

/// Lambdas for single pairs of genes, from a table of prior evidence. A row holds in both directions unless
/// the reverse pair has a row of its own.
class PairLambdas {
 public:
  /// An empty path is no table. Pairs with a gene that is not in the data are counted in a note. Throws
  /// InputError for a lambda out of range, a pair with two lambdas, or a table with no pair in the data.
  PairLambdas(const std::string& path, ModelOptions model, FitProblem& problem);

  /// The model of one target. A pair that is not listed keeps the model's lambda.
  [[nodiscard]] ModelOptions model_for(ModelOptions model, int target, std::span<const int> predictors) const;
  [[nodiscard]] Key hashed_into(Key key) const;

 private:
  /// By target and predictor.
  std::map<std::pair<int, int>, double> lambdas_;
};

}  // namespace tvnet
