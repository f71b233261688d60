#include "model/data/views.hpp"

#include <cstdint>
#include <memory>
#include <type_traits>
#include <utility>

namespace tvnet {
namespace {

std::string_view pass_unit(const MatrixView& matrix, std::string_view unit) {
  const bool long_enough_to_show = 1.0 * matrix.samples() * matrix.genes() > 2e8;
  return long_enough_to_show ? unit : "";
}

}  // namespace

MatrixView rewritten_view(MatrixView source, Rewrite rewrite) {
  const auto parts =
      std::make_shared<const std::pair<MatrixView, Rewrite>>(std::move(source), std::move(rewrite));
  const auto read = [parts](int gene, int first, std::span<float> out) {
    parts->first.read(gene, first, out);
    parts->second(gene, first, out);
  };
  return {parts->first.samples(), parts->first.genes(),
          [read]<typename Real>(int gene, int first, std::span<Real> out) {
            if constexpr (std::is_same_v<Real, float>) {
              read(gene, first, out);
            } else {
              std::vector<float> values(out.size());
              read(gene, first, values);
              std::ranges::copy(values, out.begin());
            }
          }};
}

MatrixView view_of_genes(MatrixView source, std::vector<int> genes) {
  const auto parts =
      std::make_shared<const std::pair<MatrixView, std::vector<int>>>(std::move(source), std::move(genes));
  return {parts->first.samples(), static_cast<int>(parts->second.size()),
          [parts]<typename Real>(int gene, int first, std::span<Real> out) {
            parts->first.read(parts->second[gene], first, out);
          }};
}

MatrixView cached_view(MatrixView source, Context& context) {
  const std::int64_t samples = source.samples();
  if (sizeof(float) * static_cast<double>(samples * source.genes()) > max_cached_bytes) return source;
  const auto values = std::make_shared<std::vector<float>>(samples * source.genes());
  for_each_gene(source, context, [&](int gene, std::span<float> own) {
    std::ranges::copy(own, values->begin() + gene * samples);
  });
  return {source.samples(), source.genes(),
          [values, samples]<typename Real>(int gene, int first, std::span<Real> out) {
            std::copy_n(values->begin() + gene * samples + first, out.size(), out.begin());
          }};
}

void for_each_gene(const MatrixView& matrix, Context& context,
                   const std::function<void(int, std::span<float>)>& visit) {
  context.for_each(matrix.genes(), pass_unit(matrix, "genes prepared"), [&](std::int64_t gene) {
    std::vector<float> values(matrix.samples());
    matrix.read(static_cast<int>(gene), 0, values);
    visit(static_cast<int>(gene), values);
  });
}

void for_each_block(const MatrixView& matrix, Context& context,
                    const std::function<void(int, int, std::span<float>)>& visit) {
  constexpr int block = 4096;
  const int count = (matrix.samples() + block - 1) / block;
  context.for_each(count, pass_unit(matrix, "blocks of cells prepared"), [&](std::int64_t i) {
    const int first = static_cast<int>(i) * block;
    std::vector<float> values(std::min(block, matrix.samples() - first));
    for (int gene = 0; gene < matrix.genes(); ++gene) {
      context.check();
      matrix.read(gene, first, values);
      visit(gene, first, values);
    }
  });
}

}  // namespace tvnet
