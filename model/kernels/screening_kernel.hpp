#pragma once

#include <cstddef>
#include <span>

namespace tvnet {

/// A tile of the screening product is a panel of genes by a strip of targets.
inline constexpr int panel_genes = 48;
inline constexpr int strip_targets = 32;
inline constexpr int tile_size = panel_genes * strip_targets;

/// For each gene g of a panel and target j of a strip,
///
///     squares[g * strip_targets + j] += (sum_i panel[g * stride + i] * strip[i * strip_targets + j])^2
///
/// over the samples i. Targets lie in vector lanes and no sum crosses lanes, so the order of summation is the
/// same at every place in the tile. `strip` and `squares` are aligned.
void add_squared_products(const float* panel, std::size_t stride, const float* strip, int samples,
                          float* squares);

/// The same, but it adds the sum itself.
void add_products(const float* panel, std::size_t stride, const float* strip, int samples, float* sums);

/// Scores the difference d of two tiles as scale d^2 - penalty. Tile -1 is all 0.
struct TimeWindow {
  int from = -1;
  int to = 0;
  float scale = 1;
  float penalty = 0;
};

/// The best score of any window, and at least 0, at each place of a tile. The tiles follow each other.
void best_windows(const float* tiles, std::span<const TimeWindow> windows, float* scores);

}  // namespace tvnet
