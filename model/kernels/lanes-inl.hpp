// Highway includes this file once per instruction set.
#if defined(TVNET_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TVNET_LANES_INL
#undef TVNET_LANES_INL
#else
#define TVNET_LANES_INL
#endif

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include <numbers>

#include "model/kernels/kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace tvnet::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, max_lanes>;
using Floats = hn::Vec<FloatTag>;
inline constexpr FloatTag df;
inline constexpr hn::RebindToUnsigned<FloatTag> du;
inline constexpr hn::RebindToSigned<FloatTag> di;
inline constexpr int lanes = static_cast<int>(hn::MaxLanes(df));

HWY_INLINE Floats all(float value) { return hn::Set(df, value); }
HWY_INLINE Floats load(const float* from) { return hn::Load(df, from); }
HWY_INLINE void store(Floats value, float* to) { hn::Store(value, df, to); }
HWY_INLINE Floats square(Floats value) { return value * value; }
HWY_INLINE Floats reciprocal(Floats value) { return all(1) / value; }
HWY_INLINE float total(Floats value) { return hn::GetLane(hn::SumOfLanes(df, value)); }

HWY_INLINE Floats broadcast(Floats value, [[maybe_unused]] int lane) {
#if HWY_TARGET == HWY_SCALAR
  return value;
#else
  return hn::TableLookupLanes(value, hn::IndicesFromVec(df, hn::Set(di, lane)));
#endif
}

/// Lane i of the result is the total of vector i. Overwrites the vectors, which from `Used` on must be 0.
template <int Used>
HWY_INLINE Floats totals(Floats* vectors) {
#if HWY_TARGET != HWY_SCALAR
  for (int count = lanes / 2; count > 0; count /= 2) {
    for (int i = 0; i < count; ++i) {
      const Floats low = vectors[2 * i];
      const Floats high = vectors[2 * i + 1];
      vectors[i] =
          i * lanes >= Used * count ? all(0) : hn::ConcatEven(df, high, low) + hn::ConcatOdd(df, high, low);
    }
  }
#endif
  return vectors[0];
}

/// c0 + c1 x + c2 x^2 + ...
template <typename... Rest>
HWY_INLINE Floats polynomial([[maybe_unused]] Floats x, float c0, Rest... rest) {
  if constexpr (sizeof...(rest) == 0) {
    return all(c0);
  } else {
    return hn::MulAdd(polynomial(x, rest...), x, all(c0));
  }
}

// Highway's Log and Exp also serve subnormal and huge arguments, at twice the operations. These are as
// accurate over the range that the sampler needs.

/// log((1 + r) / (1 - r)), for |r| <= 0.172.
HWY_INLINE Floats log_series(Floats r) {
  return r * polynomial(square(r), 2.F, 2.F / 3, 2.F / 5, 2.F / 7, 2.F / 9);
}

/// For x from 1e-37 on. Writes x as 2^e m, with m within a factor sqrt(2) of 1.
HWY_INLINE Floats log_of(Floats x) {
  const auto e =
      hn::ShiftRight<23>(hn::BitCast(di, x) - hn::BitCast(di, all(std::numbers::sqrt2_v<float> / 2)));
  const Floats m = hn::BitCast(df, hn::BitCast(di, x) - hn::ShiftLeft<23>(e));
  return hn::MulAdd(hn::ConvertTo(df, e), all(std::numbers::ln2_v<float>),
                    log_series((m - all(1)) / (m + all(1))));
}

/// log(1 + u) - log(sqrt(2)), for u from 0 to 1.
HWY_INLINE Floats centred_log1p(Floats u) {
  constexpr float root2 = std::numbers::sqrt2_v<float>;
  return log_series((u + all(1 - root2)) / (u + all(1 + root2)));
}

/// For |x| up to 80. Writes x as e log(2) + r, with |r| <= 0.35.
HWY_INLINE Floats exp_of(Floats x) {
  const auto e = hn::NearestInt(x * all(std::numbers::log2e_v<float>));
  const Floats r = hn::NegMulAdd(hn::ConvertTo(df, e), all(std::numbers::ln2_v<float>), x);
  const Floats m = polynomial(r, 1.F, 1.F, 1.F / 2, 1.F / 6, 1.F / 24, 1.F / 120, 1.F / 720);
  return hn::BitCast(df, hn::BitCast(di, m) + hn::ShiftLeft<23>(e));
}

/// One step of Neal's slice sampler with shrinkage, from `x`, in a window of the given size placed at random.
/// Stopping after a fixed number of tries keeps detailed balance, because a move and its reverse reject the
/// same points. Each try assumes that the earlier ones failed, so the densities are evaluated side by side.
template <typename LogDensity>
HWY_INLINE Floats slice_step(Floats x, Floats window, float min, float max, const float* uniforms, int stride,
                             const LogDensity& log_density) {
  const Floats level = log_density(x) + log_of(load(uniforms));
  Floats left = hn::NegMulAdd(window, load(uniforms + stride), x);
  Floats right = hn::Min(left + window, all(max));
  left = hn::Max(left, all(min));
  Floats result = x;
  auto searching = hn::FirstN(df, lanes);
#pragma GCC unroll 8
  for (int i = 0; i < slice_tries; ++i) {
    const Floats point = hn::MulAdd(right - left, load(uniforms + (i + 2) * stride), left);
    const auto inside = log_density(point) > level;
    result = hn::IfThenElse(hn::And(searching, inside), point, result);
    searching = hn::AndNot(inside, searching);
    const auto below = point < x;
    left = hn::IfThenElse(below, point, left);
    right = hn::IfThenElse(below, right, point);
  }
  return result;
}

}  // namespace tvnet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
