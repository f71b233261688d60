#pragma once

#include <span>
#include <vector>

#include "experiments/input/matrix.hpp"
#include "model/base/key.hpp"
#include "model/data/time_groups.hpp"

namespace tvnet {

struct Regression;

/// Makes regressions from a sparse matrix, a bounded number of cells at a time.
class RegressionBuilder {
 public:
  /// The matrix must outlive the builder. With `standardize`, each gene gets mean 0 and sample standard
  /// deviation 1 over all cells.
  RegressionBuilder(const ExpressionMatrix& matrix, TimeGroups groups, bool standardize);

  /// A builder on a random half of each time group, rounded up. Genes keep the scale of all cells, so that
  /// coefficients are comparable.
  [[nodiscard]] RegressionBuilder random_half(const Key& key) const;

  /// Safe to call from several threads.
  [[nodiscard]] Regression build(int target, std::span<const int> predictors) const;

 private:
  struct GeneScale {
    double centre = 0;
    double factor = 1;
  };

  static GeneScale standard_scale(std::span<const MatrixEntry> entries, int cells);
  /// Writes a gene's values in the cells in use, from the one in row `first` on.
  void fill_rows(int gene, int first, std::span<double> values) const;

  const ExpressionMatrix* matrix_;
  TimeGroups groups_;
  std::vector<GeneScale> scales_;
  /// The cells in use, ascending, and for each cell of the matrix its row among them, or -1.
  std::vector<int> cells_;
  std::vector<int> rows_;
};

}  // namespace tvnet
