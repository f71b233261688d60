#pragma once

#include <string>
#include <string_view>

namespace tvnet::memory {

/// A message of the command line for the caller of a function: --variable-genes becomes `variable_genes`, and
/// --missing zero becomes `missing="zero"`. What stands in double quotes is the user's, and stays.
std::string with_argument_names(std::string_view message);

}  // namespace tvnet::memory
