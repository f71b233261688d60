#pragma once

// The coefficient update for paths short enough to lie in one vector, a time in each lane. Drawing paths in
// turn is then a far shorter chain of dependent operations than with a predictor in each lane (kernels.hpp).

#include <optional>

#include "model/kernels/kernels.hpp"

namespace tvnet {

/// The floats in 128 bits, and the predictors that are updated as a group.
inline constexpr int quad = 4;
/// The vectors of scratch that a path needs.
inline constexpr int path_terms = 6;

/// Where a group's near tile has the entries of its predictor q with its predictor i < q. Those of the group
/// before count from -4.
constexpr int near_entry(int q, int i) { return q * quad + q * (q - 1) / 2 + quad + i; }
/// With padding, which keeps the tiles aligned.
inline constexpr int near_entries = 24;

/// Arrays hold path after path, each in `slots` floats, for a padded number of predictors.
struct ShortPaths {
  int predictors = 0;
  int time_points = 0;
  const float* tiles = nullptr;
  const float* gram_diagonal = nullptr;
  const float* xy = nullptr;
  const float* x_sum = nullptr;
  float* paths = nullptr;
  /// As in PathRows.
  float* later = nullptr;
};

struct ShortPathUpdate {
  ShortPaths data;
  float tau = 0;
  /// One per slot.
  const float* intercepts = nullptr;
  /// T rows each: the Gram diagonals, and the prior precision as in PathPrecision.
  const float* diagonal_rows = nullptr;
  const float* level = nullptr;
  const float* step = nullptr;
  /// Time after time with no padding between, in a buffer with room for T rows.
  const float* normals = nullptr;
  /// Scratch: `path_terms` rows for each slot.
  float* terms = nullptr;
  /// Receives the new paths: a row for each slot.
  float* rows = nullptr;
};

struct ShortPathKernels {
  int lanes = 0;
  /// 4 or 8.
  int slots = 0;
  void (*update)(const ShortPathUpdate& update) = nullptr;
  /// As Kernels::quadratic_sums, with a fitted sum for each slot.
  QuadraticSums (*quadratic_sums)(const ShortPaths& data, float* fitted_sums) = nullptr;
};

/// None if the path is longer than 8 times, or than a vector of the instruction set in use.
std::optional<ShortPathKernels> short_path_kernels(int time_points);

}  // namespace tvnet
