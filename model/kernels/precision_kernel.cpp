#include "model/kernels/precision_kernel.hpp"

#include <algorithm>
#include <array>

#include "model/kernels/instruction_set.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/kernels/precision_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tvnet::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <typename Real>
using StripTag = hn::CappedTag<Real, strip_width<Real> / 2>;
constexpr StripTag<float> strip_tag;
constexpr std::size_t strip_lanes = hn::MaxLanes(strip_tag);
using StripVector = hn::Vec<StripTag<float>>;

/// Sums for `Rows` rows of two vectors. They run side by side, since each addition waits for the last.
template <typename Real, std::size_t Rows>
struct StripSums {
  static constexpr StripTag<Real> d{};
  static constexpr std::size_t width = 2 * hn::MaxLanes(d);
  hn::Vec<StripTag<Real>> left[Rows];
  hn::Vec<StripTag<Real>> right[Rows];

  HWY_INLINE void clear() {
    for (std::size_t r = 0; r < Rows; ++r) left[r] = right[r] = hn::Zero(d);
  }
  HWY_INLINE void add(std::size_t r, Real factor, const Real* values) {
    left[r] = hn::MulAdd(hn::Set(d, factor), hn::Load(d, values), left[r]);
    right[r] = hn::MulAdd(hn::Set(d, factor), hn::Load(d, values + width / 2), right[r]);
  }
  HWY_INLINE void store(std::size_t r, Real* out) const {
    hn::Store(left[r], d, out);
    hn::Store(right[r], d, out + width / 2);
  }
};

template <typename Real>
void matrix_by_strip(const StridedMatrix<Real>& matrix, const Real* strip, Real* out) {
  constexpr std::size_t rows = strip_lanes == max_lanes ? 8 : 4;  // as the registers allow
  constexpr std::size_t width = strip_width<Real>;
  StripSums<Real, rows> sums;
  for (std::size_t first = 0; first < matrix.rows; first += rows) {
    std::array<const Real*, rows> starts{};
    for (std::size_t r = 0; r < rows; ++r)
      starts[r] = matrix.values + std::min(first + r, matrix.rows - 1) * matrix.row_stride;
    for (std::size_t lane = 0; lane < width; lane += sums.width) {
      sums.clear();
      for (std::size_t k = 0; k < matrix.columns; ++k) {
        for (std::size_t r = 0; r < rows; ++r)
          sums.add(r, starts[r][k * matrix.column_stride], strip + k * width + lane);
      }
      for (std::size_t r = 0; r < rows; ++r) sums.store(r, out + (first + r) * width + lane);
    }
  }
}

void row_by_strip(const float* row, std::size_t size, const float* strip, float* out) {
  constexpr std::size_t parts = 4;
  for (std::size_t lane = 0; lane < strip_columns; lane += 2 * strip_lanes) {
    StripSums<float, parts> sums;
    sums.clear();
    for (std::size_t first = 0; first < size; first += parts) {
      for (std::size_t k = 0; k < parts; ++k)
        sums.add(k, row[first + k], strip + (first + k) * strip_columns + lane);
    }
    for (std::size_t k = 1; k < parts; ++k) {
      sums.left[0] = hn::Add(sums.left[0], sums.left[k]);
      sums.right[0] = hn::Add(sums.right[0], sums.right[k]);
    }
    sums.store(0, out + lane);
  }
}

HWY_INLINE void add_to(float* place, StripVector value) {
  hn::Store(hn::Add(hn::Load(strip_tag, place), value), strip_tag, place);
}

void follow_move(const StripRow& row, std::size_t i, std::size_t j, const float* moves) {
  const auto d = strip_tag;
  const auto [times, stride, inverse, half, values] = row;
  for (std::size_t t = 0; t < times; ++t) {
    const std::size_t at_i = t * stride + i * strip_columns;
    const std::size_t at_j = t * stride + j * strip_columns;
    const StripVector move = hn::Set(d, moves[t]);
    const StripVector between = hn::Set(d, inverse[at_i + j % strip_columns]);
    for (std::size_t lane = 0; lane < strip_columns; lane += strip_lanes) {
      const StripVector for_i = hn::Mul(move, hn::Load(d, inverse + at_j + lane));
      const StripVector for_j = hn::Mul(move, hn::Load(d, inverse + at_i + lane));
      add_to(values + t * strip_columns + lane, hn::MulAdd(between, for_j, for_i));
      add_to(half + at_i + lane, for_i);
      add_to(half + at_j + lane, for_j);
    }
  }
}

const PrecisionKernels* precision_table() {
  static constexpr PrecisionKernels table{matrix_by_strip<double>, matrix_by_strip<float>, row_by_strip,
                                          follow_move};
  return &table;
}

}  // namespace
}  // namespace tvnet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tvnet {

HWY_EXPORT(precision_table);

const PrecisionKernels& precision_kernels() {
  apply_instruction_set_override();
  return *HWY_DYNAMIC_DISPATCH(precision_table)();
}

}  // namespace tvnet
#endif
