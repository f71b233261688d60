#pragma once

// The vector kernels under the sampler, as a table of functions for the instruction set in use. They take
// plain pointers, because Eigen's types change layout with the instruction set. Arrays are aligned. A
// "row" holds one float per predictor, padded; "T rows" are T of them, one after another.

#include <array>
#include <cstdint>

#include "model/kernels/aligned.hpp"

namespace tvnet {

/// 32 PCG streams (pcg32) that advance together. Output i of each round comes from stream `slot(i)`, on every
/// instruction set.
struct alignas(max_lanes * sizeof(float)) PcgLanes {
  static constexpr int count = 2 * max_lanes;
  static constexpr int slot(int output) { return output / 2 + output % 2 * max_lanes; }

  std::array<std::uint64_t, count> state;
  std::array<std::uint64_t, count> increment;
};

/// One slice-sampling step tries this many points, and stays where it is if none is in the slice.
inline constexpr int slice_tries = 4;
/// The uniforms that it needs: the level, the window's position and the points.
inline constexpr int slice_uniforms = slice_tries + 2;

/// Variances are kept inside these bounds, so that their precisions stay finite in float.
inline constexpr float min_variance = 1e-20F;
inline constexpr float max_variance = 1e20F;
/// log u is kept above this, which cuts off rho > 1 - 2e-10.
inline constexpr float min_log_u = -23;

/// AR(1) correlations in terms of u = (1 - rho) / (1 + rho). See Correlations for the mathematics.
struct Ar1Rows {
  int width = 0;
  int time_points = 0;
  /// gap / mean gap for each of the T - 1 steps; null when time is even.
  const float* gaps = nullptr;
  /// u of each step: one row when time is even, otherwise T - 1.
  float* step_u = nullptr;
};

struct RhoUpdate {
  Ar1Rows ar1;
  /// Vectors of padding alone are left as they are.
  int predictors = 0;
  float k = 0;
  const float* paths = nullptr;
  /// 1 / s_j.
  const float* precision = nullptr;
  /// `slice_uniforms` rows.
  const float* uniforms = nullptr;
  float* log_u = nullptr;
  float* rho = nullptr;
};

/// A slice step on each log s_j, whose density is proportional to s^power exp(-norm^2 / 2s) tail(lambda^2 s).
struct ScaleUpdate {
  int width = 0;
  float power = 0;
  const float* norm = nullptr;
  const float* lambda = nullptr;
  /// `slice_uniforms` rows.
  const float* uniforms = nullptr;
  /// 1 / s_j.
  float* precision = nullptr;
};

/// A block's tiles have a column per lane, or half as many if the remaining predictors fit in those.
constexpr int tile_columns(int lanes, int remaining) { return remaining > lanes / 2 ? lanes : lanes / 2; }

/// The Gram matrices in float, and one chain's coefficients. See FloatCoefficients for the layout.
struct PathRows {
  int predictors = 0;
  int time_points = 0;
  const float* tiles = nullptr;
  /// T rows each.
  const float* gram_diagonal = nullptr;
  const float* xy = nullptr;
  const float* x_sum = nullptr;
  float* paths = nullptr;
  /// Sum over i > j of G_t[j,i] b[t,i], carried from one sweep to the next. T rows.
  float* later = nullptr;
};

struct PathUpdate {
  PathRows rows;
  float tau = 0;
  /// One per group.
  const float* intercepts = nullptr;
  /// The prior precision, as in PathPrecision.
  const float* level = nullptr;
  const float* step = nullptr;
  /// T rows of standard normals.
  const float* normals = nullptr;
  /// 3 T rows of scratch.
  float* factors = nullptr;
};

struct QuadraticSums {
  /// Sum over t of b_t' G_t b_t - 2 b_t' X_t' y_t.
  double change_in_squares = 0;
  /// Sum of G_t[j,j] b[t,j]^2: the size of the terms that cancel in it.
  double magnitude = 0;
};

struct Kernels {
  /// Floats in a vector.
  int lanes = 0;

  /// `count` is a multiple of PcgLanes::count. Uniforms are in the open interval (0, 1).
  void (*fill_uniform)(PcgLanes& streams, int count, float* out) = nullptr;
  void (*fill_normal)(PcgLanes& streams, int count, float* out) = nullptr;

  /// sqrt(b_j' R^-1 b_j).
  void (*ar1_norms)(const Ar1Rows& ar1, const float* paths, float* norms) = nullptr;
  /// R^-1 / s_j, as in PathPrecision.
  void (*ar1_precision)(const Ar1Rows& ar1, const float* precision, float* level, float* step) = nullptr;
  void (*update_rho)(const RhoUpdate& update) = nullptr;

  /// Inverse Gaussian draws with mean lambda / |norm| and shape lambda^2.
  void (*draw_inverse_gaussian)(int count, const float* norm, const float* lambda, const float* normals,
                                const float* uniforms, float* out) = nullptr;
  /// tail(x) = exp(-x / 2).
  void (*update_exponential_scale)(const ScaleUpdate& update) = nullptr;
  /// tail(x) = 1 / (1 + x).
  void (*update_cauchy_scale)(const ScaleUpdate& update) = nullptr;
  /// A step that leaves lambda^2 / 2 ~ Gamma(shape, rate + 1 / precision) invariant, for shape >= 1.
  void (*update_gamma_rate)(int count, float shape, float rate, const float* precision, const float* normals,
                            const float* uniforms, float* lambda) = nullptr;

  /// Draws each path in turn, given all the others.
  void (*update_paths)(const PathUpdate& update) = nullptr;
  /// Also writes each group's sum of fitted values, 1' X_t b_t.
  QuadraticSums (*quadratic_sums)(const PathRows& rows, double* fitted_sums) = nullptr;

  /// Copies `count` values, 16 to each strip. With `stream` they go past the cache; call `finish_streams`
  /// before reading them.
  void (*copy_to_strips)(const float* values, int count, std::size_t stride, bool stream,
                         float* first_strip) = nullptr;
  void (*finish_streams)() = nullptr;
  /// Of each column of a strip of `draws` x 16 values.
  void (*moments)(const float* strip, int draws, float* mean, float* sd) = nullptr;
};

const Kernels& kernels();

}  // namespace tvnet
