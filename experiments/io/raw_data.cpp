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
  const auto take_marked = [&]<typename Item>(std::vector<Item>& items) {
    std::vector<Item> kept;
    std::vector<Item> taken;
    for (std::size_t gene = 0; gene < items.size(); ++gene)
      (marked[gene] ? taken : kept).push_back(std::move(items[gene]));
    items = std::move(kept);
    return taken;
  };
  take_marked(data.values);
  take_marked(data.gene_ids);
  take_marked(data.gene_types);
  if (data.gene_marks) take_marked(*data.gene_marks);
  return take_marked(data.genes);
}

}  // namespace tvnet
