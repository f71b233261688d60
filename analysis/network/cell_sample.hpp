#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "model/base/context.hpp"
#include "model/data/data_view.hpp"

namespace tvnet {

/// Some cells of each time group, held densely. Within each group a gene has mean 0 and variance 1, or is 0.
struct CellSample {
  TimeGroups groups{};
  int genes = 0;
  /// Gene after gene.
  std::vector<float> values{};

  [[nodiscard]] std::span<const float> of(int gene) const {
    const std::size_t cells = values.size() / genes;
    return std::span(values).subspan(gene * cells, cells);
  }
  /// Valid while the sample lives.
  [[nodiscard]] DataView view() const { return {dense_view(values.data(), groups.samples(), genes), groups}; }
};

/// About `most` random cells: groups are cut to one size, and smaller ones stay whole. Each keeps at least 8.
CellSample sample_cells(const DataView& data, int most, const Key& key, Context& context);

/// A small sample, rounded to bytes, for drawing the cells behind a pair.
struct ShownCells {
  /// Of a standard deviation. Values beyond 127 steps are cut off there.
  static constexpr int steps = 24;

  std::vector<int> sizes{};
  /// Gene after gene.
  std::vector<std::int8_t> values{};
};

/// 1,200 cells, or down to 400 where that would take more than 10 MB.
ShownCells cells_to_show(const DataView& data, const Key& key, Context& context);

}  // namespace tvnet
