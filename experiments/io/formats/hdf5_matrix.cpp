#include "experiments/io/formats/hdf5_matrix.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

#include "experiments/io/limits.hpp"
#include "experiments/io/raw_data.hpp"

namespace tvnet {
namespace {

/// The values of a numeric array, one after another.
class ArrayStream {
 public:
  explicit ArrayStream(const Hdf5Node& array)
      : array_(array), rows_(array.shape()[0]), step_(array.block_rows()) {}

  double next() {
    if (next_ == end_) read_block();
    return *next_++;
  }

 private:
  void read_block() {
    const std::size_t rows = std::min(step_, rows_ - rows_read_);
    block_ = array_.numbers(rows_read_, rows);
    if (block_.empty()) array_.refuse("is shorter than the matrix needs");
    // R's missing integer.
    std::ranges::replace(block_, std::numeric_limits<std::int32_t>::min(), std::nan(""));
    rows_read_ += rows;
    next_ = block_.data();
    end_ = next_ + block_.size();
  }

  Hdf5Node array_;
  std::size_t rows_;
  std::size_t step_;
  std::size_t rows_read_ = 0;
  std::vector<double> block_;
  const double* next_ = nullptr;
  const double* end_ = nullptr;
};

}  // namespace

void check_matrix_size(const Hdf5Node& matrix) {
  if (matrix.is_group()) {
    if (matrix.has("data")) MemoryBudget(matrix.place()).add_values(matrix["data"].length());
    return;
  }
  const std::vector<std::size_t> shape = matrix.shape();
  if (shape.size() == 2 && shape[0] > 0 && shape[1] > max_dense_values / shape[0]) {
    matrix.refuse(
        fmt::format("is a dense array of {} x {}; the limit is {} values, so save it as a sparse one",
                    shape[0], shape[1], max_dense_values));
  }
}

SparseRows read_dense_rows(const Hdf5Node& array, std::size_t rows, std::size_t columns) {
  if (array.shape() != std::vector{rows, columns}) {
    array.refuse(fmt::format("is not {} x {}, as the names of its cells and genes require", rows, columns));
  }
  ArrayStream values(array);
  MemoryBudget budget(array.place());
  SparseRows result(rows);
  std::vector<MatrixEntry> entries;
  for (auto& row : result) {
    entries.clear();
    for (std::size_t column = 0; column < columns; ++column) add_entry(entries, column, values.next());
    budget.add_values(entries.size(), 2);
    row = entries;
  }
  return result;
}

SparseRows read_compressed_rows(const Hdf5Node& group, std::size_t rows, std::size_t columns) {
  const Hdf5Node pointers = group["indptr"];
  if (pointers.length() != rows + 1) {
    pointers.refuse(fmt::format("has {} entries, but the names call for {}", pointers.length(), rows + 1));
  }
  const std::vector<double> starts = pointers.numbers(0, rows + 1);
  const auto stored = static_cast<double>(std::min(group["data"].length(), group["indices"].length()));
  const auto is_position = [&](double start) { return start >= 0 && start <= stored; };
  if (starts[0] != 0 || !std::ranges::all_of(starts, is_position) || !std::ranges::is_sorted(starts)) {
    pointers.refuse(fmt::format("must rise from 0 to the number of stored values, {}", stored));
  }

  // A place may be listed more than once, but not without end.
  constexpr double most_repeats = 1000;
  if (starts.back() > most_repeats * static_cast<double>(rows) * static_cast<double>(columns))
    pointers.refuse(fmt::format("counts {} values in a matrix of {} x {}", starts.back(), rows, columns));

  ArrayStream values(group["data"]);
  ArrayStream indices(group["indices"]);
  SparseRows result(rows);
  std::vector<MatrixEntry> entries;
  for (std::size_t row = 0; row < rows; ++row) {
    entries.clear();
    for (auto left = static_cast<std::size_t>(starts[row + 1] - starts[row]); left > 0; --left) {
      const double index = indices.next();
      if (!(index >= 0 && index < static_cast<double>(columns))) {
        group["indices"].refuse(
            fmt::format("holds {}, but the names allow only indices below {}", index, columns));
      }
      add_entry(entries, static_cast<std::size_t>(index), values.next());
    }
    result[row] = entries;
    tidy_row(result[row]);
  }
  return result;
}

}  // namespace tvnet
