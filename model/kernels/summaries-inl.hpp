// Highway includes this file once per instruction set.
#if defined(TVNET_SUMMARIES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TVNET_SUMMARIES_INL
#undef TVNET_SUMMARIES_INL
#else
#define TVNET_SUMMARIES_INL
#endif

#include <hwy/cache_control.h>

#include <algorithm>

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
