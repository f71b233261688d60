#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "model/kernels/aligned.hpp"

namespace tvnet {

/// Finds order statistics in the columns of strips of `draws` x 16 values.
///
/// A small sorted sample shows about where the wanted rank lies. That range is cut into 256 bins, and each
/// value becomes the byte that names its bin. Bisection over bytes, four to a float's lane, then finds the
/// bin that holds the rank, and only the few values in it are compared as floats. The result is exact for any
/// finite values; ties or a misleading sample only leave more to compare.
struct RankSearch {
  int draws = 0;
  /// From 0.
  int rank = 0;

  /// For each column: the values of that rank, and of the next if there is one.
  std::array<float, max_lanes> at{};
  std::array<float, max_lanes> next{};

  /// The bytes of one vector of `bins` that are still to be looked at.
  struct Marks {
    std::uint64_t bits;
    int line;
  };
  AlignedVector<std::uint32_t> bins{};
  std::vector<Marks> marks{};
  std::array<std::vector<float>, max_lanes> candidates{};
};

/// Searches the first `columns` columns.
void find_order_statistics(const float* strip, int columns, RankSearch& search);

}  // namespace tvnet
