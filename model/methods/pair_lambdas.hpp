#pragma once

#include <map>
#include <span>
#include <string>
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

/// The same by the genes' names, as every front end gives it.
struct LambdaTable {
  struct Row {
    std::string regulator;
    std::string target;
    double lambda = 0;
    /// In its file, and 0 without one.
    int line = 0;
  };

  /// For messages.
  std::string source{};
  std::vector<Row> rows{};

  /// All that it names, sorted.
  [[nodiscard]] std::vector<std::string> genes() const;
  /// By positions among these genes, without the rows that name another. Throws InputError, naming the row,
  /// as PairLambdas::add does.
  [[nodiscard]] PairLambdas among(std::span<const std::string> names, double common) const;
};

}  // namespace tvnet
