#include "experiments/io/raw_data.hpp"

#include <algorithm>
#include <utility>

#include "experiments/io/limits.hpp"

namespace tvnet {

SparseRows transposed(SparseRows rows, std::size_t columns) {
  std::vector<std::size_t> counts(columns);
  MemoryBudget budget("the matrix");
  for (const auto& row : rows) {
    budget.add_values(row.size(), 2);
    for (const MatrixEntry& entry : row) ++counts[entry.index];
  }
  SparseRows result(columns);
  for (std::size_t column = 0; column < columns; ++column) result[column].reserve(counts[column]);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (const MatrixEntry& entry : std::exchange(rows[row], {})) {
      result[entry.index].push_back({static_cast<std::int32_t>(row), entry.value});
    }
  }
  return result;
}

std::vector<std::string> remove_genes(RawData& data, const std::vector<bool>& marked) {
  SparseRows values;
  std::vector<std::string> kept;
  std::vector<std::string> removed;
  std::vector<std::string> ids;
  for (std::size_t gene = 0; gene < marked.size(); ++gene) {
    (marked[gene] ? removed : kept).push_back(std::move(data.genes[gene]));
    if (!marked[gene]) values.push_back(std::move(data.values[gene]));
    if (!marked[gene] && !data.gene_ids.empty()) ids.push_back(std::move(data.gene_ids[gene]));
  }
  data.gene_ids = std::move(ids);
  if (data.gene_marks) {
    std::vector<std::string> marks;
    for (std::size_t gene = 0; gene < marked.size(); ++gene) {
      if (!marked[gene]) marks.push_back(std::move((*data.gene_marks)[gene]));
    }
    data.gene_marks = std::move(marks);
  }
  data.values = std::move(values);
  data.genes = std::move(kept);
  return removed;
}

}  // namespace tvnet
