// Highway includes this file once per instruction set.
#if defined(TVNET_PATHS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TVNET_PATHS_INL
#undef TVNET_PATHS_INL
#else
#define TVNET_PATHS_INL
#endif

#include <algorithm>

#include "model/kernels/lanes-inl.hpp"
#include "model/kernels/path_capacity.hpp"

HWY_BEFORE_NAMESPACE();
namespace tvnet::HWY_NAMESPACE {

// A path's conditional precision is tridiagonal. It is eliminated from both ends towards the middle time,
// which halves the chain of dependent operations in a solve. With f the eliminated right-hand side,
//
//     inwards:   f_inner += link_outer f_outer
//     outwards:  b_outer  = gain_outer f_outer + noise_outer + link_outer b_inner.
//
// Precisions come as a level and step weights, so each pivot is a sum of positive terms: nothing cancels
// however close rho is to 1.
struct Factor {
  Floats link;
  Floats gain;
  Floats noise;
};

/// The factors of the block of predictors that starts at j.
HWY_INLINE float* factor_at(const PathUpdate& update, int j, int t) {
  return update.factors + 3 * (j * update.rows.time_points + t * lanes);
}

HWY_INLINE Factor load_factor(const float* from) {
  return {load(from), load(from + lanes), load(from + 2 * lanes)};
}

/// Eliminates time t, which `step` ties to its inner neighbour. Returns the precision that it passes on.
HWY_INLINE Floats eliminate(const PathUpdate& update, int j, int t, Floats passed, Floats step) {
  const int at = t * padded(update.rows.predictors) + j;
  const Floats own =
      hn::MulAdd(all(update.tau), load(update.rows.gram_diagonal + at), load(update.level + at)) + passed;
  const Floats variance = reciprocal(own + step);
  const Floats link = step * variance;
  float* factor = factor_at(update, j, t);
  store(link, factor);
  store(all(update.tau) * variance, factor + lanes);
  store(hn::Sqrt(variance) * load(update.normals + at), factor + 2 * lanes);
  return link * own;
}

inline void factorise(const PathUpdate& update) {
  const int width = padded(update.rows.predictors);
  const int last = update.rows.time_points - 1;
  const int middle = update.rows.time_points / 2;
  for (int j = 0; j < update.rows.predictors; j += lanes) {
    Floats from_first = all(0);
    Floats from_last = all(0);
    for (int t = 0; t < middle; ++t) {
      from_first = eliminate(update, j, t, from_first, load(update.step + t * width + j));
      if (last - t == middle) break;
      from_last = eliminate(update, j, last - t, from_last, load(update.step + (last - t - 1) * width + j));
    }
    eliminate(update, j, middle, from_first + from_last, all(0));
  }
}

/// The paths of all lanes, were `residual` their right-hand sides.
HWY_INLINE void solve(const float* factors, int time_points, const Floats* residual, Floats* paths) {
  const int last = time_points - 1;
  const int middle = time_points / 2;
  const auto factor = [factors](int t) HWY_ATTR { return load_factor(factors + 3 * t * lanes); };
  for (int t = 0; t <= last; ++t) paths[t] = residual[t];
  for (int t = last; t > middle; --t) paths[t - 1] = hn::MulAdd(factor(t).link, paths[t], paths[t - 1]);
  for (int t = 0; t < middle; ++t) paths[t + 1] = hn::MulAdd(factor(t).link, paths[t], paths[t + 1]);
  for (int t = 0; t <= last; ++t) paths[t] = hn::MulAdd(factor(t).gain, paths[t], factor(t).noise);
  for (int t = middle - 1; t >= 0; --t) paths[t] = hn::MulAdd(factor(t).link, paths[t + 1], paths[t]);
  for (int t = middle + 1; t <= last; ++t) paths[t] = hn::MulAdd(factor(t).link, paths[t - 1], paths[t]);
}

/// Draws the paths of one block in turn. Every round solves all lanes, but only the current lane's right-hand
/// side is final; its path then corrects the lanes after it. Earlier lanes solve to the same values again, so
/// the last round holds the whole block. With `Fixed` time points the state stays in registers.
template <int Fixed>
HWY_NOINLINE void draw_block(const PathUpdate& update, int j, const float* tile) {
  const PathRows& rows = update.rows;
  const int time_points = Fixed > 0 ? Fixed : rows.time_points;
  const int width = padded(rows.predictors);
  const float* factors = factor_at(update, j, 0);
  constexpr int capacity = Fixed > 0 ? Fixed : path_capacity;
  Floats residual[capacity];
  Floats paths[capacity];
  for (int t = 0; t < time_points; ++t) residual[t] = load(rows.later + t * width + j);
  const int columns = std::min(lanes, rows.predictors - j);
  solve(factors, time_points, residual, paths);
  for (int column = 0; column + 1 < columns; ++column) {
    const auto after = hn::Not(hn::FirstN(df, column));
    for (int t = 0; t < time_points; ++t) {
      const Floats gram = hn::IfThenElseZero(after, load(tile + (column * time_points + t) * lanes));
      residual[t] = hn::NegMulAdd(gram, broadcast(paths[t], column), residual[t]);
    }
    solve(factors, time_points, residual, paths);
  }
  for (int t = 0; t < time_points; ++t) store(paths[t], rows.paths + t * width + j);

  // What the block's new paths mean for its own earlier lanes in the next sweep.
  Floats* later = residual;
  for (int t = 0; t < time_points; ++t) later[t] = all(0);
  for (int column = 1; column < columns; ++column) {
    const auto before = hn::FirstN(df, column);
    for (int t = 0; t < time_points; ++t) {
      const Floats gram = hn::IfThenElseZero(before, load(tile + (column * time_points + t) * lanes));
      later[t] = hn::MulAdd(gram, all(rows.paths[t * width + j + column]), later[t]);
    }
  }
  for (int t = 0; t < time_points; ++t) store(later[t], rows.later + t * width + j);
}

/// For each predictor of the block at j: its Gram entries with all earlier blocks, times their coefficients.
template <int Columns>
HWY_INLINE Floats gather_earlier(const float* tiles, const float* paths, int j) {
  Floats sums[lanes];
  for (Floats& sum : sums) sum = all(0);
  for (int i = 0; i < j; i += lanes, tiles += Columns * lanes) {
    const Floats earlier = load(paths + i);
    for (int column = 0; column < Columns; ++column) {
      sums[column] = hn::MulAdd(load(tiles + column * lanes), earlier, sums[column]);
    }
  }
  return totals<Columns>(sums);
}

/// The transpose: adds the block's new coefficients to what the earlier predictors see in the next sweep.
template <int Columns>
HWY_INLINE void scatter_to_earlier(const float* tiles, const float* paths, int j, float* later) {
  Floats drawn[Columns];
  for (int column = 0; column < Columns; ++column) drawn[column] = all(paths[j + column]);
  // At rising addresses, which the hardware prefetches.
  for (int i = 0; i < j; i += lanes) {
    const float* tile = tiles + i * Columns;
    Floats sums[2] = {load(later + i), all(0)};
    for (int column = 0; column < Columns; ++column) {
      sums[column % 2] = hn::MulAdd(load(tile + column * lanes), drawn[column], sums[column % 2]);
    }
    store(sums[0] + sums[1], later + i);
  }
}

/// Updates the block at j, whose tiles have so many columns. Returns the next block's tiles.
template <int Columns>
HWY_INLINE const float* update_block(const PathUpdate& update, int j, const float* tiles) {
  static constexpr std::array by_time_points{&draw_block<0>, &draw_block<1>, &draw_block<2>,
                                             &draw_block<3>, &draw_block<4>, &draw_block<5>,
                                             &draw_block<6>, &draw_block<7>, &draw_block<8>};
  const PathRows& rows = update.rows;
  const int width = padded(rows.predictors);
  const int per_time = j * Columns;
  // The block's entries of `later` are used up here, and hand the right-hand side to draw_block.
  for (int t = 0; t < rows.time_points; ++t) {
    const int at = t * width + j;
    Floats residual = hn::NegMulAdd(all(update.intercepts[t]), load(rows.x_sum + at), load(rows.xy + at));
    if (j > 0) residual -= gather_earlier<Columns>(tiles + t * per_time, rows.paths + t * width, j);
    store(residual - load(rows.later + at), rows.later + at);
  }
  by_time_points[rows.time_points < std::ssize(by_time_points) ? rows.time_points : 0](
      update, j, tiles + rows.time_points * per_time);
  // Backwards, to meet the tiles that are still in the first-level cache.
  for (int t = rows.time_points - 1; t >= 0 && j > 0; --t) {
    scatter_to_earlier<Columns>(tiles + t * per_time, rows.paths + t * width, j, rows.later + t * width);
  }
  return tiles + rows.time_points * (per_time + Columns * lanes);
}

inline void update_paths(const PathUpdate& update) {
  factorise(update);
  const float* tiles = update.rows.tiles;
  for (int j = 0; j < update.rows.predictors; j += lanes) {
    const bool full = tile_columns(lanes, update.rows.predictors - j) == lanes;
    tiles = full ? update_block<lanes>(update, j, tiles) : update_block<(lanes + 1) / 2>(update, j, tiles);
  }
}

inline QuadraticSums quadratic_sums(const PathRows& rows, double* fitted_sums) {
  const int width = padded(rows.predictors);
  Floats change = all(0);
  Floats magnitude = all(0);
  for (int t = 0; t < rows.time_points; ++t) {
    Floats fitted = all(0);
    Floats cross = all(0);
    Floats diagonal = all(0);
    for (int at = t * width; at < t * width + rows.predictors; at += lanes) {
      const Floats b = load(rows.paths + at);
      fitted = hn::MulAdd(b, load(rows.x_sum + at), fitted);
      cross = hn::MulAdd(b, load(rows.later + at) - load(rows.xy + at), cross);
      diagonal = hn::MulAdd(b * load(rows.gram_diagonal + at), b, diagonal);
    }
    fitted_sums[t] = total(fitted);
    change += hn::MulAdd(all(2), cross, diagonal);
    magnitude += diagonal;
  }
  return {total(change), total(magnitude)};
}

}  // namespace tvnet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
