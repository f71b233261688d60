#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "model/methods/pair_lambdas.hpp"

namespace tvnet {

/// Reads a file of prior evidence, and adds to `warnings`. `common` is the lambda of all other pairs. Throws
/// InputError, naming the line, for a lambda out of range or a pair with two, and for a table without rows.
LambdaTable read_lambda_table(const std::filesystem::path& file, double common,
                              std::vector<std::string>& warnings);

}  // namespace tvnet
