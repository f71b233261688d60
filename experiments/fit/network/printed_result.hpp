#pragma once

#include <string>
#include <vector>

namespace tvnet {

/// What a command has to say.
struct PrintedResult {
  /// For standard output.
  std::string text;
  /// For standard error, a sentence each.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

void print_result(const PrintedResult& result);

/// Rows of equal length as left-aligned columns.
std::string aligned_columns(const std::vector<std::vector<std::string>>& rows);

}  // namespace tvnet
