#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "experiments/input/matrix.hpp"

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

/// Every reader stores a value through this, so that all round it alike: to double, then to float.
inline void add_entry(std::vector<MatrixEntry>& row, std::size_t index, double value) {
  const auto rounded = static_cast<float>(value);
  if (rounded != 0) row.push_back({static_cast<std::int32_t>(index), rounded});
}

/// Sorts a row, and sums entries that share a place as SciPy does.
void tidy_row(std::vector<MatrixEntry>& row);

/// Frees each row as it is used. Every index must be below `columns`.
SparseRows transposed(SparseRows rows, std::size_t columns);

/// Removes the marked genes, and returns their names.
std::vector<std::string> remove_genes(RawData& data, const std::vector<bool>& marked);

}  // namespace tvnet
