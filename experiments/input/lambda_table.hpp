#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "model/methods/pair_lambdas.hpp"

namespace tvnet {

/// A file of prior evidence. A row is about its first gene as a predictor of its second.
struct LambdaTable {
  std::vector<std::string> genes{};
  /// By positions in `genes`.
  PairLambdas lambdas{};
  /// What the user must be told, a sentence each.
  std::vector<std::string> warnings{};
};

/// `common` is the lambda of all other pairs. Throws InputError, naming the line, for a lambda out of range
/// or a pair with two, and for a table without rows.
LambdaTable read_lambda_table(const std::filesystem::path& file, double common);

/// For each of the names, its position among the genes, or -1.
std::vector<int> positions_among(std::span<const std::string> names, std::span<const std::string> genes);

/// The table by positions among a data set's genes, without the pairs that name another gene.
PairLambdas lambdas_among(const LambdaTable& table, std::span<const std::string> genes, double common);

}  // namespace tvnet
