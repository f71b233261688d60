// Highway includes this file once per instruction set.
#if defined(TVNET_SUMMARIES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TVNET_SUMMARIES_INL
#undef TVNET_SUMMARIES_INL
#else
#define TVNET_SUMMARIES_INL
#endif

#include <hwy/cache_control.h>

#include <algorithm>
#include <limits>

#include "model/kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tvnet::HWY_NAMESPACE {

inline void copy_to_strips(const float* values, int count, std::size_t stride, bool stream, float* strip) {
  for (int first = 0; first < count; first += max_lanes, strip += stride) {
    for (int lane = 0; lane < max_lanes; lane += lanes) {
      const Floats value = hn::LoadU(df, values + first + lane);
      if (stream) {
        hn::Stream(value, df, strip + lane);
      } else {
        store(value, strip + lane);
      }
    }
  }
}

inline void finish_streams() { hwy::FlushStream(); }

inline constexpr int pivots_per_pass = 3;
inline constexpr int max_passes = 24;
/// How many of the smallest values above the bracket's floor the last pass sorts.
inline constexpr int sorted_values = 6;

/// An interval (low, high] that holds the wanted order statistic, with the number of values up to each end.
struct Bracket {
  Floats low;
  Floats high;
  Floats up_to_low;
  Floats up_to_high;
};

HWY_INLINE Bracket whole_range(const float* column, int draws) {
  Floats low = load(column);
  Floats high = low;
  for (int i = 1; i < draws; ++i) {
    low = hn::Min(low, load(column + i * max_lanes));
    high = hn::Max(high, load(column + i * max_lanes));
  }
  const Floats below_all = low - hn::MulAdd(hn::Abs(low), all(1e-6F), all(1e-30F));
  return {below_all, high, all(0), all(static_cast<float>(draws))};
}

/// Counts the values up to three pivots: where linear interpolation expects the rank, and one on either side.
HWY_INLINE void narrow(const float* column, int draws, Floats rank, Floats spread, Bracket& bracket) {
  const Floats aim =
      (rank - all(0.5F * (sorted_values - 2)) - bracket.up_to_low) / (bracket.up_to_high - bracket.up_to_low);
  const Floats shares[pivots_per_pass] = {aim * (all(1) - spread), aim,
                                          hn::MulAdd(all(1) - aim, spread, aim)};
  Floats pivots[pivots_per_pass];
  hn::Vec<decltype(di)> counts[pivots_per_pass];
  for (int p = 0; p < pivots_per_pass; ++p) {
    pivots[p] = hn::MulAdd(shares[p], bracket.high - bracket.low, bracket.low);
    counts[p] = hn::Zero(di);
  }
  for (int i = 0; i < draws; ++i) {
    const Floats value = load(column + i * max_lanes);
    for (int p = 0; p < pivots_per_pass; ++p) {
      counts[p] -= hn::BitCast(di, hn::VecFromMask(df, value <= pivots[p]));
    }
  }
  for (int p = 0; p < pivots_per_pass; ++p) {
    const Floats count = hn::ConvertTo(df, counts[p]);
    const auto raises = hn::And(count <= rank, pivots[p] > bracket.low);
    const auto lowers = hn::And(count > rank, pivots[p] < bracket.high);
    bracket = {
        hn::IfThenElse(raises, pivots[p], bracket.low), hn::IfThenElse(lowers, pivots[p], bracket.high),
        hn::IfThenElse(raises, count, bracket.up_to_low), hn::IfThenElse(lowers, count, bracket.up_to_high)};
  }
}

inline bool order_statistics(const float* strip, int draws, int rank, float* at, float* next) {
  const Floats wanted = all(static_cast<float>(rank));
  const Floats infinity = all(std::numeric_limits<float>::infinity());
  for (int lane = 0; lane < max_lanes; lane += lanes) {
    const float* column = strip + lane;
    Bracket bracket = whole_range(column, draws);
    for (int pass = 0; !hn::AllTrue(df, wanted - bracket.up_to_low < all(sorted_values - 1)); ++pass) {
      if (pass == max_passes) return false;
      narrow(column, draws, wanted, all(pass == 0 ? 0.2F : 0.35F), bracket);
    }
    Floats smallest[sorted_values];
    for (Floats& value : smallest) value = infinity;
    for (int i = 0; i < draws; ++i) {
      const Floats value = load(column + i * max_lanes);
      Floats carried = hn::IfThenElse(value > bracket.low, value, infinity);
      for (Floats& kept : smallest) {
        const Floats larger = hn::Max(kept, carried);
        kept = hn::Min(kept, carried);
        carried = larger;
      }
    }
    Floats found = smallest[0];
    Floats after = smallest[1];
    for (int i = 1; i + 1 < sorted_values; ++i) {
      const auto here = wanted - bracket.up_to_low == all(static_cast<float>(i));
      found = hn::IfThenElse(here, smallest[i], found);
      after = hn::IfThenElse(here, smallest[i + 1], after);
    }
    store(found, at + lane);
    store(after, next + lane);
  }
  return true;
}

/// Sums of deviations from a centre, and of their squares, added in runs to keep rounding small.
HWY_INLINE void deviation_sums(const float* column, int draws, Floats centre, Floats& sum, Floats& squares) {
  constexpr int run = 256;
  sum = squares = all(0);
  for (int first = 0; first < draws; first += run) {
    Floats run_sum = all(0);
    Floats run_squares = all(0);
    for (int i = first; i < std::min(draws, first + run); ++i) {
      const Floats deviation = load(column + i * max_lanes) - centre;
      run_sum += deviation;
      run_squares += square(deviation);
    }
    sum += run_sum;
    squares += run_squares;
  }
}

inline void moments(const float* strip, int draws, float* mean, float* sd) {
  const Floats count = all(static_cast<float>(draws));
  for (int lane = 0; lane < max_lanes; lane += lanes) {
    Floats sum;
    Floats squares;
    // A rough mean from the first draws keeps the one full pass from cancelling.
    const int pilot = std::min(draws, 64);
    deviation_sums(strip + lane, pilot, load(strip + lane), sum, squares);
    const Floats centre = load(strip + lane) + sum / all(static_cast<float>(pilot));
    deviation_sums(strip + lane, draws, centre, sum, squares);
    store(centre + sum / count, mean + lane);
    const Floats about_mean = hn::Max(squares - square(sum) / count, all(0));
    store(hn::Sqrt(about_mean / (count - all(1))), sd + lane);
  }
}

}  // namespace tvnet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
