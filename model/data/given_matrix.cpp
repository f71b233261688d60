#include "model/data/given_matrix.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <numeric>
#include <vector>

#include "model/base/error.hpp"

namespace tvnet {
namespace {

using Admit = std::function<void(std::size_t)>;

/// Neighbouring genes are read together, since they share cache lines where each cell is a row.
constexpr int genes_per_block = 16;

/// Makes two passes, so that rows get exactly the room that they need, and none if there is too little.
/// `for_entries(block, visit)` calls `visit(gene, cell, value)`; no two blocks have a gene in common.
template <typename ForEntries>
SparseRows collect_rows(int genes, int blocks, Context& context, const Admit& admit,
                        const ForEntries& for_entries) {
  std::vector<std::size_t> counts(genes);
  context.for_each(blocks, "", [&](std::int64_t block) {
    for_entries(block, [&](std::int64_t gene, std::int64_t, double value) { counts[gene] += value != 0; });
  });
  if (admit) admit(std::reduce(counts.begin(), counts.end()));
  SparseRows rows(genes);
  for (int gene = 0; gene < genes; ++gene) rows[gene].reserve(counts[gene]);
  context.for_each(blocks, "", [&](std::int64_t block) {
    for_entries(block, [&](std::int64_t gene, std::int64_t cell, double value) {
      add_entry(rows[gene], cell, value);
    });
  });
  return rows;
}

template <typename Number>
SparseRows rows_of_dense(const Number* values, const GivenDense& matrix, int cells, int genes,
                         Context& context, const Admit& admit) {
  const int blocks = (genes + genes_per_block - 1) / genes_per_block;
  return collect_rows(genes, blocks, context, admit, [&](std::int64_t block, const auto& visit) {
    const std::int64_t first = block * genes_per_block;
    const std::int64_t last = std::min<std::int64_t>(first + genes_per_block, genes);
    for (std::int64_t cell = 0; cell < cells; ++cell) {
      for (std::int64_t gene = first; gene < last; ++gene)
        visit(gene, cell, static_cast<double>(values[cell * matrix.cell_stride + gene * matrix.gene_stride]));
    }
  });
}

template <typename Number, typename Position>
SparseRows rows_of_sparse(std::span<const Number> values, std::span<const Position> indices,
                          const GivenSparse& matrix, int cells, int genes, Context& context,
                          const Admit& admit) {
  const auto starts = std::visit(
      [](const auto& given) { return std::vector<std::int64_t>(given.begin(), given.end()); }, matrix.starts);
  const int majors = matrix.by_gene ? genes : cells;
  const int minors = matrix.by_gene ? cells : genes;
  if (std::ssize(starts) != majors + 1 || starts.front() < 0 || !std::ranges::is_sorted(starts) ||
      starts.back() > std::min(std::ssize(values), std::ssize(indices)))
    throw InputError("the sparse matrix is damaged: its starts fall, or do not fit its values");
  SparseRows rows = collect_rows(genes, 1, context, admit, [&](std::int64_t, const auto& visit) {
    for (std::int64_t major = 0; major < majors; ++major) {
      context.check();
      for (std::int64_t at = starts[major]; at < starts[major + 1]; ++at) {
        const std::int64_t minor = indices[at];
        if (minor < 0 || minor >= minors)
          throw InputError(fmt::format("the sparse matrix is damaged: it has the index {}", minor));
        visit(matrix.by_gene ? major : minor, matrix.by_gene ? minor : major,
              static_cast<double>(values[at]));
      }
    }
  });
  context.for_each(genes, "", [&](std::int64_t gene) { tidy_row(rows[gene]); });
  return rows;
}

}  // namespace

SparseRows gene_rows(const GivenMatrix& matrix, int cells, int genes, Context& context, const Admit& admit) {
  if (const auto* dense = std::get_if<GivenDense>(&matrix)) {
    return std::visit(
        [&](const auto* values) { return rows_of_dense(values, *dense, cells, genes, context, admit); },
        dense->values);
  }
  const auto& sparse = std::get<GivenSparse>(matrix);
  return std::visit(
      [&](auto values, auto indices) {
        return rows_of_sparse(values, indices, sparse, cells, genes, context, admit);
      },
      sparse.values, sparse.indices);
}

}  // namespace tvnet
