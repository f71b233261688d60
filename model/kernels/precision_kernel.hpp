#pragma once

#include <cstddef>

#include "model/kernels/aligned.hpp"

/// The products of the graphical lasso. No sum crosses lanes, so all instruction sets add in the same order.
namespace tvnet {

/// A strip is so many columns of a matrix, stored row after row and aligned: two of the widest vectors.
template <typename Real>
inline constexpr int strip_width = 2 * max_lanes * sizeof(float) / sizeof(Real);
inline constexpr int strip_columns = strip_width<float>;

/// The left factor of a product. Entry (i, k) is at i row_stride + k column_stride.
template <typename Real>
struct StridedMatrix {
  const Real* values = nullptr;
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::size_t row_stride = 0;
  std::size_t column_stride = 0;
};

/// One row of the strip of W D W that is in use, for each time. W has a unit diagonal.
struct StripRow {
  std::size_t times = 0;
  /// The floats from one time's strip to the next.
  std::size_t stride = 0;
  /// The strips of W and of D W.
  const float* inverse = nullptr;
  float* half = nullptr;
  /// Times x `strip_columns`.
  float* values = nullptr;
};

struct PrecisionKernels {
  /// The strip `out` is `matrix` times `strip`. It needs room for the padded number of rows.
  void (*doubles_by_strip)(const StridedMatrix<double>& matrix, const double* strip, double* out) = nullptr;
  void (*floats_by_strip)(const StridedMatrix<float>& matrix, const float* strip, float* out) = nullptr;
  /// The same for one row, whose size is padded.
  void (*row_by_strip)(const float* row, std::size_t size, const float* strip, float* out) = nullptr;
  /// Follows a step that adds moves[t] to D_t[i, j] and then to D_t[j, i]. The row is i, and j is in the
  /// strip.
  void (*follow_move)(const StripRow& row, std::size_t i, std::size_t j, const float* moves) = nullptr;
};

const PrecisionKernels& precision_kernels();

}  // namespace tvnet
