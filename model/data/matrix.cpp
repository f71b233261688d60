#include "model/data/matrix.hpp"

#include <algorithm>
#include <utility>

namespace tvnet {

void tidy_row(std::vector<MatrixEntry>& row) {
  const auto out_of_order = [](const MatrixEntry& a, const MatrixEntry& b) { return a.index >= b.index; };
  if (std::adjacent_find(row.begin(), row.end(), out_of_order) != row.end()) {
    std::ranges::stable_sort(row, {}, &MatrixEntry::index);
    std::vector<MatrixEntry> sums;
    for (auto entry = row.begin(); entry != row.end();) {
      const std::int32_t index = entry->index;
      double sum = 0;
      for (; entry != row.end() && entry->index == index; ++entry) sum += entry->value;
      add_entry(sums, index, sum);
    }
    row = std::move(sums);
  }
  row.shrink_to_fit();
}

ExpressionMatrix::ExpressionMatrix(SparseRows genes, int cells) : genes_(std::move(genes)), cells_(cells) {}

std::int64_t ExpressionMatrix::nonzeros() const {
  std::int64_t count = 0;
  for (const auto& gene : genes_) count += std::ssize(gene);
  return count;
}

ExpressionMatrix ExpressionMatrix::take(std::span<const int> genes) {
  SparseRows rows;
  for (const int gene : genes) rows.push_back(std::exchange(genes_[gene], {}));
  return {std::move(rows), cells_};
}

MatrixView ExpressionMatrix::view() const {
  return {cells_, genes(), [this]<typename Real>(int gene, int first, std::span<Real> out) {
            std::ranges::fill(out, Real{0});
            const std::vector<MatrixEntry>& all = genes_[gene];
            const auto from = [&](std::int64_t cell) {
              return std::ranges::lower_bound(all, cell, {}, &MatrixEntry::index);
            };
            for (const MatrixEntry& entry : std::span(from(first), from(first + std::ssize(out))))
              out[entry.index - first] = entry.value;
          }};
}

}  // namespace tvnet
