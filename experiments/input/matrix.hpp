#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace tvnet {

/// A value that is not zero, and where in its row it stands.
struct MatrixEntry {
  std::int32_t index = 0;
  float value = 0;

  bool operator==(const MatrixEntry&) const = default;
};

/// A matrix as the non-zero entries of each row, in increasing order of column.
using SparseRows = std::vector<std::vector<MatrixEntry>>;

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

  /// Writes the genes from `first` on, one after another with `cells()` values each, until `out` is full: a
  /// column-major block of cells x genes, or a single gene.
  void copy_genes(int first, std::span<float> out) const;
  void copy_genes(int first, std::span<double> out) const;

 private:
  SparseRows genes_;
  int cells_ = 0;
};

}  // namespace tvnet
