#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "model/base/context.hpp"
#include "model/data/data_view.hpp"

namespace tvnet {

/// Is given a gene's values from sample `first` on, and changes them in place.
using Rewrite = std::function<void(int gene, int first, std::span<float> values)>;
/// A view that works out its values, in single precision, each time that they are read.
MatrixView rewritten_view(MatrixView source, Rewrite rewrite);

/// Some of the genes, in the order given.
MatrixView view_of_genes(MatrixView source, std::vector<int> genes);

inline constexpr double max_cached_bytes = 6e8;
/// A view of a dense copy that it owns, or `source` itself if that would pass `max_cached_bytes`.
MatrixView cached_view(MatrixView source, Context& context);

/// Calls `visit` with all values of each gene, on the context's threads.
void for_each_gene(const MatrixView& matrix, Context& context,
                   const std::function<void(int gene, std::span<float> values)>& visit);
/// The same for sums over genes: a block of samples stays on one thread, and sees the genes in order.
void for_each_block(const MatrixView& matrix, Context& context,
                    const std::function<void(int gene, int first, std::span<float> values)>& visit);

inline bool is_constant(std::span<const float> values) {
  return std::ranges::adjacent_find(values, std::not_equal_to()) == values.end();
}

}  // namespace tvnet
