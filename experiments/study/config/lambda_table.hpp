#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "experiments/study/config/experiment.hpp"

namespace tvnet {

/// Reads a table of lambda per pair of nodes into the recipe and its key. A row is about its first node as a
/// predictor of its second. Throws InputError.
void attach_lambda_table(const std::filesystem::path& file, MethodRecipe& recipe,
                         std::set<std::string>& warnings);

/// The table as MethodInput::lambda_factors. Throws InputError if it names a node that is not there.
std::vector<double> lambda_factors(const LambdaTable& table, const std::vector<std::string>& nodes);

}  // namespace tvnet
