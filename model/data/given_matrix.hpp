#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <variant>

#include "model/base/context.hpp"
#include "model/data/matrix.hpp"

namespace tvnet {

/// A matrix in the memory of a caller from C++, Python or R.

using GivenNumbers = std::variant<std::span<const double>, std::span<const float>,
                                  std::span<const std::int32_t>, std::span<const std::int64_t>>;
using GivenPositions = std::variant<std::span<const std::int32_t>, std::span<const std::int64_t>>;

/// The value of cell i and gene j is `values[i * cell_stride + j * gene_stride]`.
struct GivenDense {
  std::variant<const double*, const float*, const std::int32_t*, const std::int64_t*> values{};
  std::ptrdiff_t cell_stride = 0;
  std::ptrdiff_t gene_stride = 0;
};

/// Gene (or cell) k has the entries from `starts[k]` up to `starts[k + 1]`, and `indices` holds their cells
/// (or genes).
struct GivenSparse {
  GivenNumbers values{};
  GivenPositions starts{};
  GivenPositions indices{};
  bool by_gene = true;
};

using GivenMatrix = std::variant<std::monostate, GivenDense, GivenSparse>;

/// The values that are not zero, by gene, as a reader of files gives them. `admit` is told their number
/// before any room is taken, and may throw. Throws InputError for a sparse matrix whose arrays do not fit
/// together.
SparseRows gene_rows(const GivenMatrix& matrix, int cells, int genes, Context& context,
                     const std::function<void(std::size_t)>& admit = {});

}  // namespace tvnet
