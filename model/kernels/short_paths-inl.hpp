// Highway includes this file once per instruction set.
#if defined(TVNET_SHORT_PATHS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TVNET_SHORT_PATHS_INL
#undef TVNET_SHORT_PATHS_INL
#else
#define TVNET_SHORT_PATHS_INL
#endif

#include "model/kernels/lanes-inl.hpp"
#include "model/kernels/short_paths_kernel.hpp"

#if HWY_TARGET != HWY_SCALAR
HWY_BEFORE_NAMESPACE();
namespace tvnet::HWY_NAMESPACE {

// A path is drawn as C r + noise, where C is tau times its conditional covariance. That is the inverse of a
// tridiagonal matrix: eliminating forwards gives links, and C[s,t] = link_s C[s+1,t] for s < t. So with 8
// slots the block of C between the two quads of times has rank one, w w'. Within a quad,
//
//     (C r)[t] = sum over k < 4 of C[t, t xor k] r[t xor k],
//
// which needs only the cheapest shuffles. A path's terms are those four diagonals, the noise, and w.
inline constexpr int noise_term = quad;
inline constexpr int cross_term = quad + 1;
static_assert(cross_term < path_terms);

template <int Slots>
using PathTag = hn::CappedTag<float, Slots>;
template <int Slots>
using Path = hn::Vec<PathTag<Slots>>;

/// The sum of the paths in a vector.
template <int Slots, typename V>
HWY_INLINE Path<Slots> fold(V paths) {
  const hn::Half<hn::DFromV<V>> half;
  if constexpr (sizeof(V) == sizeof(Path<Slots>)) {
    return paths;
  } else {
    return fold<Slots>(hn::LowerHalf(half, paths) + hn::UpperHalf(half, paths));
  }
}

/// A vector full of one path.
template <typename V>
HWY_INLINE Floats repeat(V path) {
  if constexpr (sizeof(V) == sizeof(Floats)) {
    return path;
  } else {
    return repeat(hn::Combine(hn::Twice<hn::DFromV<V>>(), path, path));
  }
}

/// Transposes the 4 x 4 matrix in each 128 bits of four vectors.
HWY_INLINE void transpose_quads(Floats* v) {
  const hn::Repartition<double, FloatTag> pairs;
  for (int i = 0; i < quad; i += 2) {
    const Floats upper = hn::InterleaveUpper(df, v[i], v[i + 1]);
    v[i] = hn::InterleaveLower(df, v[i], v[i + 1]);
    v[i + 1] = upper;
  }
  const hn::Vec<decltype(pairs)> p[quad] = {hn::BitCast(pairs, v[0]), hn::BitCast(pairs, v[1]),
                                            hn::BitCast(pairs, v[2]), hn::BitCast(pairs, v[3])};
  for (int i = 0; i < 2; ++i) {
    v[2 * i] = hn::BitCast(df, hn::InterleaveLower(pairs, p[i], p[i + 2]));
    v[2 * i + 1] = hn::BitCast(df, hn::InterleaveUpper(pairs, p[i], p[i + 2]));
  }
}

// Terms are worked out with a predictor in each lane, and stored through transpose_quads. A term of a block
// of predictors is Slots vectors. Vector 4 h + q has quad h of the times for predictors q, q + 4, ...
template <int Slots>
HWY_INLINE float* term_at(float* terms, int j, int term) {
  return terms + (j - j % lanes) * path_terms * Slots + term * Slots * lanes + j % lanes;
}

template <int Slots>
HWY_INLINE void store_term(Floats* by_time, float* to) {
  for (int t = 0; t < Slots; t += quad) transpose_quads(by_time + t);
  for (int t = 0; t < Slots; ++t) store(by_time[t], to + t * lanes);
}

template <int Slots>
HWY_INLINE Path<Slots> load_quads(const float* from) {
  const PathTag<quad> d;
  if constexpr (Slots == quad) {
    return hn::Load(d, from);
  } else {
    return hn::Combine(PathTag<Slots>(), hn::Load(d, from + quad * lanes), hn::Load(d, from));
  }
}

template <int Slots>
HWY_INLINE void store_quads(Path<Slots> path, float* to) {
  const PathTag<quad> d;
  if constexpr (Slots == quad) {
    hn::Store(path, d, to);
  } else {
    hn::Store(hn::LowerHalf(d, path), d, to);
    hn::Store(hn::UpperHalf(d, path), d, to + quad * lanes);
  }
}

/// Leaves each time's link in term 0, and its variance given the later times in term 1. Each pivot is a sum
/// of positive terms, so nothing cancels however close rho is to 1.
template <int Slots>
HWY_INLINE void eliminate_forwards(const ShortPathUpdate& update) {
  const int width = padded(update.data.predictors);
  // Time is the outer loop, so that the blocks' chains of divisions overlap.
  for (int t = 0; t < update.data.time_points; ++t) {
    for (int j = 0; j < update.data.predictors; j += lanes) {
      const int at = t * width + j;
      float* passed = term_at<Slots>(update.terms, j, 2);
      Floats own = hn::MulAdd(all(update.tau), load(update.diagonal_rows + at), load(update.level + at));
      if (t > 0) own += load(passed);
      const Floats variance = reciprocal(own + load(update.step + at));
      // The link first: a product of two precisions can leave the range of float.
      const Floats link = load(update.step + at) * variance;
      store(own * link, passed);
      store(link, term_at<Slots>(update.terms, j, 0) + t * lanes);
      store(variance, term_at<Slots>(update.terms, j, 1) + t * lanes);
    }
  }
}

template <int Slots>
HWY_INLINE void find_terms(const ShortPathUpdate& update, int j) {
  const auto term = [&](int k) HWY_ATTR { return term_at<Slots>(update.terms, j, k); };
  Floats link[Slots];
  Floats own[Slots];
  Floats values[Slots];
  Floats noise = all(0);
  Floats diagonal = all(0);
  for (int t = Slots - 1; t >= 0; --t) {
    link[t] = all(0);
    if (t < update.data.time_points) {
      link[t] = load(term(0) + t * lanes);
      const Floats variance = load(term(1) + t * lanes);
      const Floats normal = hn::LoadU(df, update.normals + t * update.data.predictors + j);
      noise = hn::MulAdd(link[t], noise, hn::Sqrt(variance) * normal);
      diagonal = hn::MulAdd(square(link[t]), diagonal, all(update.tau) * variance);
    }
    values[t] = noise;
    own[t] = diagonal;
  }
  store_term<Slots>(values, term(noise_term));

  const auto covariance = [&](int s, int t) HWY_ATTR {
    Floats product = own[t];
    for (int i = t - 1; i >= s; --i) product *= link[i];
    return product;
  };
#pragma GCC unroll 4
  for (int k = 0; k < quad; ++k) {
#pragma GCC unroll 8
    for (int t = 0; t < Slots; ++t) values[t] = covariance(std::min(t, t ^ k), std::max(t, t ^ k));
    store_term<Slots>(values, term(k));
  }
  if constexpr (Slots > quad) {
    for (int t = quad - 1; t >= 0; --t) values[t] = t == quad - 1 ? link[t] : link[t] * values[t + 1];
#pragma GCC unroll 4
    for (int t = quad; t < Slots; ++t) values[t] = covariance(quad, t);
    store_term<Slots>(values, term(cross_term));
  }
}

/// C r + noise, from the terms of one path.
template <int Slots>
HWY_INLINE Path<Slots> draw_path(const float* terms, Path<Slots> r) {
  const auto term = [terms](int k) HWY_ATTR { return load_quads<Slots>(terms + k * Slots * lanes); };
  const auto near = hn::MulAdd(term(1), hn::Shuffle2301(r), hn::MulAdd(term(0), r, term(noise_term)));
  const auto within = near + hn::MulAdd(term(3), hn::Shuffle0123(r), term(2) * hn::Shuffle1032(r));
  if constexpr (Slots == quad) {
    return within;
  } else {
    const auto w = term(cross_term);
    auto sum = w * r;
    sum += hn::Shuffle2301(sum);
    sum += hn::Shuffle1032(sum);
    return hn::MulAdd(w, hn::ConcatLowerUpper(PathTag<Slots>(), sum, sum), within);
  }
}

/// The update of the group of four predictors from j on. See ShortPathCoefficients for the tiles.
template <int Slots>
struct PathGroup {
  static constexpr PathTag<Slots> d{};

  HWY_INLINE PathGroup(const float* tiles, int first)
      : j(first), far(std::max(first - quad, 0) * Slots), far_tile(tiles), near_tile(tiles + quad * far) {}

  /// The entries of predictor j + q with predictor j + i, where i is from -4 to 3.
  [[nodiscard]] HWY_INLINE Path<Slots> near(int q, int i) const {
    return hn::Load(d, near_tile + near_entry(q, i) * Slots);
  }

  /// The right-hand sides, but for the new paths of this group and the one before.
  HWY_INLINE void gather(const ShortPaths& data, Path<Slots> intercepts, Path<Slots>* r) const {
    Floats sums[quad] = {all(0), all(0), all(0), all(0)};
    Floats more[quad] = {all(0), all(0), all(0), all(0)};
    int i = 0;
    for (; i + lanes < far; i += 2 * lanes) {
      const Floats b = load(data.paths + i);
      const Floats next = load(data.paths + i + lanes);
      for (int q = 0; q < quad; ++q) {
        sums[q] = hn::MulAdd(load(far_tile + quad * i + q * lanes), b, sums[q]);
        more[q] = hn::MulAdd(load(far_tile + quad * (i + lanes) + q * lanes), next, more[q]);
      }
    }
    for (int q = 0; q < quad; ++q) {
      if (quad * Slots == lanes && i < far)
        sums[q] = hn::MulAdd(load(far_tile + quad * i + q * lanes), load(data.paths + i), sums[q]);
      const int at = (j + q) * Slots;
      r[q] = hn::NegMulAdd(intercepts, hn::Load(d, data.x_sum + at), hn::Load(d, data.xy + at)) -
             hn::Load(d, data.later + at) - fold<Slots>(sums[q] + more[q]);
    }
  }

  /// `b` holds the paths of the group before, and then those of this one.
  HWY_INLINE void draw(const ShortPathUpdate& update, Path<Slots>* r, Path<Slots>* b) const {
    float* terms = term_at<Slots>(update.terms, j, 0);
    for (int i = 0; i < quad; ++i) {
      for (int q = 0; q < quad; ++q) r[q] = hn::NegMulAdd(near(q, i - quad), b[i], r[q]);
    }
#pragma GCC unroll 4
    for (int i = 0; i < quad; ++i) {
      b[i] = draw_path<Slots>(terms + i * lanes, r[i]);
      for (int q = i + 1; q < quad; ++q) r[q] = hn::NegMulAdd(near(q, i), b[i], r[q]);
      hn::Store(b[i], d, update.data.paths + (j + i) * Slots);
      store_quads<Slots>(b[i], terms + i * lanes);
    }
  }

  /// Adds the new paths to what the earlier predictors see in the next sweep.
  HWY_INLINE void scatter(float* later, const Path<Slots>* b) const {
#pragma GCC unroll 8
    for (int i = -quad; i < quad; ++i) {
      if (j + i < 0) continue;
      auto sum = i < 0 ? hn::Load(d, later + (j + i) * Slots) : hn::Zero(d);
      for (int q = std::max(i + 1, 0); q < quad; ++q) sum = hn::MulAdd(near(q, i), b[q], sum);
      hn::Store(sum, d, later + (j + i) * Slots);
    }
    const Floats drawn[quad] = {repeat(b[0]), repeat(b[1]), repeat(b[2]), repeat(b[3])};
    for (int i = 0; i < far; i += lanes) {
      Floats sum = load(later + i);
      for (int q = 0; q < quad; ++q) sum = hn::MulAdd(load(far_tile + quad * i + q * lanes), drawn[q], sum);
      store(sum, later + i);
    }
  }

  [[nodiscard]] HWY_INLINE PathGroup next() const { return {near_tile + near_entries * Slots, j + quad}; }

  int j;
  /// The floats of the paths before the group before.
  int far;
  const float* far_tile;
  const float* near_tile;
};

/// Turns the paths, which have taken the place of term 0, into rows.
template <int Slots>
HWY_INLINE void write_rows(const ShortPathUpdate& update) {
  const int width = padded(update.data.predictors);
  for (int j = 0; j < update.data.predictors; j += lanes) {
    const float* quads = term_at<Slots>(update.terms, j, 0);
    for (int first = 0; first < Slots; first += quad) {
      Floats rows[quad];
      for (int t = 0; t < quad; ++t) rows[t] = load(quads + (first + t) * lanes);
      transpose_quads(rows);
      for (int t = 0; t < quad; ++t) store(rows[t], update.rows + (first + t) * width + j);
    }
  }
}

/// Every sweep takes the predictors in one order. Going back and forth would read the Gram triangle only
/// once, and save 22% of the time at genome size, but it gives 25% to 43% fewer effective samples.
template <int Slots>
void update_short_paths(const ShortPathUpdate& given) {
  // A copy, which the compiler knows that no store can change.
  const ShortPathUpdate update = given;
  eliminate_forwards<Slots>(update);
  for (int j = 0; j < update.data.predictors; j += lanes) find_terms<Slots>(update, j);

  const PathTag<Slots> d;
  const Path<Slots> intercepts = hn::LoadU(d, update.intercepts);
  Path<Slots> b[quad] = {hn::Zero(d), hn::Zero(d), hn::Zero(d), hn::Zero(d)};
  Path<Slots> r[quad];
  for (PathGroup<Slots> group(update.data.tiles, 0); group.j < update.data.predictors; group = group.next()) {
    group.gather(update.data, intercepts, r);
    group.draw(update, r, b);
    group.scatter(update.data.later, b);
  }
  write_rows<Slots>(update);
}

template <int Slots>
QuadraticSums short_quadratic_sums(const ShortPaths& data, float* fitted_sums) {
  Floats fitted = all(0);
  Floats cross = all(0);
  Floats diagonal = all(0);
  for (int at = 0; at < data.predictors * Slots; at += lanes) {
    const Floats b = load(data.paths + at);
    fitted = hn::MulAdd(b, load(data.x_sum + at), fitted);
    cross = hn::MulAdd(b, load(data.later + at) - load(data.xy + at), cross);
    diagonal = hn::MulAdd(b * load(data.gram_diagonal + at), b, diagonal);
  }
  hn::StoreU(fold<Slots>(fitted), PathTag<Slots>(), fitted_sums);
  return {total(hn::MulAdd(all(2), cross, diagonal)), total(diagonal)};
}

}  // namespace tvnet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
