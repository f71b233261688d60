#include "experiments/input/matrix.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace tvnet {
namespace {

template <typename Real>
void scatter_genes(const ExpressionMatrix& matrix, int first, std::span<Real> out) {
  if (out.empty()) return;
  const auto cells = static_cast<std::size_t>(matrix.cells());
  if (first < 0 || cells == 0 || out.size() % cells != 0 ||
      first + out.size() / cells > static_cast<std::size_t>(matrix.genes())) {
    throw std::out_of_range("the block is not a whole number of the matrix's genes");
  }
  std::ranges::fill(out, Real{0});
  for (int gene = first; !out.empty(); ++gene, out = out.subspan(cells)) {
    Real* const values = out.data();
    for (const MatrixEntry& entry : matrix.entries(gene)) values[entry.index] = entry.value;
  }
}

}  // namespace

ExpressionMatrix::ExpressionMatrix(SparseRows genes, int cells) : genes_(std::move(genes)), cells_(cells) {}

std::int64_t ExpressionMatrix::nonzeros() const {
  std::int64_t count = 0;
  for (const auto& gene : genes_) count += std::ssize(gene);
  return count;
}

void ExpressionMatrix::copy_genes(int first, std::span<float> out) const { scatter_genes(*this, first, out); }

void ExpressionMatrix::copy_genes(int first, std::span<double> out) const {
  scatter_genes(*this, first, out);
}

}  // namespace tvnet
