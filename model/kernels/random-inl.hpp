// Highway includes this file once per instruction set.
#if defined(TVNET_RANDOM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TVNET_RANDOM_INL
#undef TVNET_RANDOM_INL
#else
#define TVNET_RANDOM_INL
#endif

#include <bit>
#include <numbers>

#include "model/kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tvnet::HWY_NAMESPACE {

inline constexpr std::uint64_t pcg_multiplier = 6364136223846793005;

/// Writes pcg32's outputs (XSH RR) into the floats as raw bits.
inline void fill_bits(PcgLanes& streams, int count, float* HWY_RESTRICT out) {
#if HWY_TARGET == HWY_SCALAR
  for (int i = 0; i < count; ++i) {
    const int slot = PcgLanes::slot(i % PcgLanes::count);
    const std::uint64_t state = streams.state[slot];
    streams.state[slot] = state * pcg_multiplier + streams.increment[slot];
    const auto mixed = static_cast<std::uint32_t>(((state >> 18) ^ state) >> 27);
    out[i] = std::bit_cast<float>(std::rotr(mixed, static_cast<int>(state >> 59)));
  }
#else
  // Two vectors of 64-bit states make one vector of outputs: one fills its even lanes, the other its odd
  // ones.
  const hn::Repartition<std::uint64_t, FloatTag> d64;
  const auto multiplier = hn::Set(d64, pcg_multiplier);
  for (int first = 0; first < PcgLanes::count; first += lanes) {
    const int slot = PcgLanes::slot(first);
    auto even = hn::Load(d64, &streams.state[slot]);
    auto odd = hn::Load(d64, &streams.state[slot + max_lanes]);
    const auto even_increment = hn::Load(d64, &streams.increment[slot]);
    const auto odd_increment = hn::Load(d64, &streams.increment[slot + max_lanes]);
    for (int i = first; i < count; i += PcgLanes::count) {
      const auto mixed = hn::OddEven(hn::BitCast(du, hn::ShiftLeft<5>(hn::ShiftRight<18>(odd) ^ odd)),
                                     hn::BitCast(du, hn::ShiftRight<27>(hn::ShiftRight<18>(even) ^ even)));
      const auto turn =
          hn::OddEven(hn::ShiftRight<27>(hn::BitCast(du, odd)), hn::BitCast(du, hn::ShiftRight<59>(even)));
      const auto rotated = (mixed >> turn) | (mixed << ((hn::Zero(du) - turn) & hn::Set(du, 31)));
      store(hn::BitCast(df, rotated), out + i);
      even = even * multiplier + even_increment;
      odd = odd * multiplier + odd_increment;
    }
    hn::Store(even, d64, &streams.state[slot]);
    hn::Store(odd, d64, &streams.state[slot + max_lanes]);
  }
#endif
}

/// The middle of one of 2^Bits equal parts of (0, 1), chosen by the top bits.
template <int Bits>
HWY_INLINE Floats unit_interval(Floats bits) {
  constexpr float part = 1.0F / static_cast<float>(std::uint64_t{1} << Bits);
  const auto whole = hn::BitCast(di, hn::ShiftRight<32 - Bits>(hn::BitCast(du, bits)));
  return hn::MulAdd(hn::ConvertTo(df, whole), all(part), all(part / 2));
}

inline void fill_uniform(PcgLanes& streams, int count, float* out) {
  fill_bits(streams, count, out);
  for (int i = 0; i < count; i += lanes) store(unit_interval<23>(load(out + i)), out + i);
}

/// Box-Muller. The radius takes 31 bits, so the tails reach 6.6 standard deviations. The angle covers half a
/// turn, where Taylor's series is exact to float precision, and one more bit picks the half.
inline void fill_normal(PcgLanes& streams, int count, float* out) {
  fill_bits(streams, count, out);
  for (int round = 0; round < count; round += PcgLanes::count) {
    for (int i = round; i < round + max_lanes; i += lanes) {
      const Floats angle_bits = load(out + i + max_lanes);
      const Floats length = hn::Sqrt(all(-2) * log_of(unit_interval<31>(load(out + i))));
      const Floats radius = hn::CopySign(length, angle_bits);
      const Floats angle = hn::ConvertTo(df, hn::ShiftLeft<1>(hn::BitCast(di, angle_bits))) *
                           all(std::numbers::pi_v<float> * 0x1p-32F);
      const Floats x = square(angle);
      const Floats sine =
          angle * polynomial(x, 1, -1.F / 6, 1.F / 120, -1.F / 5040, 1.F / 362880, -1.F / 39916800);
      const Floats cosine =
          polynomial(x, 1, -1.F / 2, 1.F / 24, -1.F / 720, 1.F / 40320, -1.F / 3628800, 1.F / 479001600);
      store(radius * sine, out + i);
      store(radius * cosine, out + i + max_lanes);
    }
  }
}

}  // namespace tvnet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
