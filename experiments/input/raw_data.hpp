#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "model/data/matrix.hpp"

namespace tvnet {

/// What a file holds, before anything is checked, joined or transformed.
struct RawData {
  /// A row per gene. Missing values are NaN.
  SparseRows values;
  std::vector<std::string> genes;
  std::vector<std::string> cells;
  /// Each cell's time as text, if the time column was wanted from this file.
  std::optional<std::vector<std::string>> times;
  std::vector<std::string> warnings;
};

/// Frees each row as it is used. Every index must be below `columns`.
SparseRows transposed(SparseRows rows, std::size_t columns);

/// Removes the marked genes, and returns their names.
std::vector<std::string> remove_genes(RawData& data, const std::vector<bool>& marked);

}  // namespace tvnet
