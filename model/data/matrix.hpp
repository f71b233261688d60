#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/data/data_view.hpp"

namespace tvnet {

/// A value that is not zero, and where in its row it stands.
struct MatrixEntry {
  std::int32_t index = 0;
  float value = 0;

  bool operator==(const MatrixEntry&) const = default;
};

/// A matrix as the non-zero entries of each row, in increasing order of column.
using SparseRows = std::vector<std::vector<MatrixEntry>>;

/// Every reader stores a value through this, so that all round it alike: to double, then to float.
inline void add_entry(std::vector<MatrixEntry>& row, std::size_t index, double value) {
  const auto rounded = static_cast<float>(value);
  if (rounded != 0) row.push_back({static_cast<std::int32_t>(index), rounded});
}

/// Sorts a row, and sums entries that share a place as SciPy does.
void tidy_row(std::vector<MatrixEntry>& row);

/// Genes x cells, at 8 bytes per value that is not zero. Values are rounded to single precision, whatever the
/// file held, so that a float32 array and its decimal text give the same bits. Threads may read it at once.
class ExpressionMatrix {
 public:
  ExpressionMatrix() = default;
  ExpressionMatrix(SparseRows genes, int cells);

  [[nodiscard]] int genes() const { return static_cast<int>(genes_.size()); }
  [[nodiscard]] int cells() const { return cells_; }
  [[nodiscard]] std::int64_t nonzeros() const;

  /// The cells in which the gene is not zero, in increasing order.
  [[nodiscard]] std::span<const MatrixEntry> entries(int gene) const { return genes_[gene]; }

  /// A matrix of these genes, which are left empty here.
  [[nodiscard]] ExpressionMatrix take(std::span<const int> genes);

  /// Valid while the matrix lives, and is not moved.
  [[nodiscard]] MatrixView view() const;

 private:
  SparseRows genes_;
  int cells_ = 0;
};

}  // namespace tvnet
