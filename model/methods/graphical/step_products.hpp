#pragma once

#include <Eigen/Core>
#include <cstddef>
#include <span>
#include <vector>

#include "model/kernels/precision_kernel.hpp"

namespace tvnet {

/// Gives entries of W_t D_t W_t while a Newton step D is built up, pair by pair.
///
/// The whole product would not stay in the cache. So it is computed for a strip of 32 columns, row by row,
/// and a move corrects only that strip and row. Floats will do, on the scale where W has a unit diagonal:
/// their error shrinks with the step, and the gradient, which says where the search ends, is not rounded.
class StepProducts {
 public:
  /// Takes the matrices W_t, and sets D to 0.
  void reset(std::span<const Eigen::MatrixXd> inverses);
  /// Turns to the columns from `first` on, a multiple of `strip_columns`.
  void open_strip(std::size_t first);
  void open_row(std::size_t i);

  /// Entry j of the open row. Column j is in the open strip.
  [[nodiscard]] double at(std::size_t t, std::size_t j) const {
    return row_values_[t * strip_columns + j % strip_columns] * scale(t, j);
  }
  /// Adds a move for each time to that entry of D, and to its mirror image.
  void move(std::size_t j, std::span<const double> moves);

 private:
  [[nodiscard]] double scale(std::size_t t, std::size_t j) const {
    return roots_[row_ * times_ + t] * roots_[j * times_ + t];
  }
  /// Where a row starts in `correlations_` and `steps_`.
  [[nodiscard]] std::size_t start(std::size_t t, std::size_t i) const { return (t * size_ + i) * size_; }

  const PrecisionKernels* kernels_ = &precision_kernels();
  std::size_t times_ = 0;
  /// The genes, padded.
  std::size_t size_ = 0;
  std::size_t row_ = 0;
  /// The square roots of W's diagonals, with time running fastest.
  std::vector<double> roots_;
  /// W and D, on that scale.
  AlignedVector<float> correlations_;
  AlignedVector<float> steps_;
  /// The open strips of W and D W, and the open row of W D W.
  AlignedVector<float> strip_;
  AlignedVector<float> half_;
  AlignedVector<float> row_values_;
  std::vector<float> moves_;
};

}  // namespace tvnet
