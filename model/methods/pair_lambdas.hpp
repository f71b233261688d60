#pragma once

#include <map>
#include <span>
#include <utility>
#include <vector>

#include "model/base/key.hpp"

namespace tvnet {

/// Prior evidence: a lambda for single pairs of genes. A pair that is not listed keeps the common one.
class PairLambdas {
 public:
  /// Throws InputError if `lambda` is too far from the common one, or the pair has another already.
  void add(int target, int predictor, double lambda, double common);
  /// Lets each entry hold in both directions, unless the reverse pair has one of its own.
  void make_two_way();

  [[nodiscard]] bool empty() const { return lambdas_.empty(); }
  /// By target and predictor.
  [[nodiscard]] const std::map<std::pair<int, int>, double>& entries() const { return lambdas_; }
  /// As ModelOptions::lambda_factors.
  [[nodiscard]] std::vector<double> factors(int target, std::span<const int> predictors, double common) const;
  [[nodiscard]] Key hashed_into(Key key) const;

 private:
  std::map<std::pair<int, int>, double> lambdas_;
};

}  // namespace tvnet
