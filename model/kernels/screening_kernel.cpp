#include "model/kernels/screening_kernel.hpp"

#include <algorithm>
#include <array>

#include "model/kernels/instruction_set.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/kernels/screening_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tvnet::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Six genes by two vectors of targets: twelve sums, which stay in registers on every instruction set.
constexpr int register_genes = 6;
/// So many samples of a strip stay in the L1 cache while the panel passes. Short sums also round less.
constexpr int chunk_samples = 256;

constexpr hn::CappedTag<float, strip_targets / 2> target_lanes;
constexpr int target_lane_count = hn::MaxLanes(target_lanes);

void add_register_block(const float* genes, std::size_t stride, const float* strip, int samples,
                        float* dots) {
  const auto d = target_lanes;
  hn::Vec<decltype(d)> sums[2 * register_genes];
#pragma GCC unroll 12
  for (auto& sum : sums) sum = hn::Zero(d);
  for (int i = 0; i < samples; ++i, ++genes, strip += strip_targets) {
    const auto left = hn::Load(d, strip);
    const auto right = hn::Load(d, strip + target_lane_count);
#pragma GCC unroll 6
    for (int g = 0; g < register_genes; ++g) {
      const auto value = hn::Set(d, genes[g * stride]);
      sums[2 * g] = hn::MulAdd(value, left, sums[2 * g]);
      sums[2 * g + 1] = hn::MulAdd(value, right, sums[2 * g + 1]);
    }
  }
#pragma GCC unroll 12
  for (int s = 0; s < 2 * register_genes; ++s) {
    float* out = dots + s / 2 * strip_targets + s % 2 * target_lane_count;
    hn::Store(hn::Add(hn::Load(d, out), sums[s]), d, out);
  }
}

void add_tile(const float* panel, std::size_t stride, const float* strip, int samples, float* dots) {
  for (std::ptrdiff_t first = 0; first < samples; first += chunk_samples) {
    const int count = std::min(chunk_samples, samples - static_cast<int>(first));
    for (int g = 0; g < panel_genes; g += register_genes) {
      for (int j = 0; j < strip_targets; j += 2 * target_lane_count) {
        add_register_block(panel + g * stride + first, stride, strip + first * strip_targets + j, count,
                           &dots[g * strip_targets + j]);
      }
    }
  }
}

void max_over_windows(const float* tiles, const TimeWindow* windows, std::size_t count, float* scores) {
  constexpr std::ptrdiff_t size = tile_size;
  const auto d = target_lanes;
  for (std::ptrdiff_t i = 0; i < size; i += target_lane_count) hn::Store(hn::Zero(d), d, scores + i);
  for (const TimeWindow& window : std::span(windows, count)) {
    const auto scale = hn::Set(d, window.scale);
    const auto penalty = hn::Set(d, window.penalty);
    for (std::ptrdiff_t i = 0; i < size; i += target_lane_count) {
      auto sum = hn::Load(d, tiles + window.to * size + i);
      if (window.from >= 0) sum = hn::Sub(sum, hn::Load(d, tiles + window.from * size + i));
      hn::Store(hn::Max(hn::MulSub(hn::Mul(sum, sum), scale, penalty), hn::Load(d, scores + i)), d,
                scores + i);
    }
  }
}

void add_squared_tile(const float* panel, std::size_t stride, const float* strip, int samples,
                      float* squares) {
  HWY_ALIGN std::array<float, panel_genes * strip_targets> dots{};
  add_tile(panel, stride, strip, samples, dots.data());
  const auto d = target_lanes;
  for (std::size_t i = 0; i < dots.size(); i += target_lane_count) {
    const auto dot = hn::Load(d, &dots[i]);
    hn::Store(hn::MulAdd(dot, dot, hn::Load(d, squares + i)), d, squares + i);
  }
}

}  // namespace
}  // namespace tvnet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tvnet {

HWY_EXPORT(add_tile);
HWY_EXPORT(max_over_windows);
HWY_EXPORT(add_squared_tile);

void add_products(const float* panel, std::size_t stride, const float* strip, int samples, float* sums) {
  apply_instruction_set_override();
  HWY_DYNAMIC_DISPATCH(add_tile)(panel, stride, strip, samples, sums);
}

void best_windows(const float* tiles, std::span<const TimeWindow> windows, float* scores) {
  apply_instruction_set_override();
  HWY_DYNAMIC_DISPATCH(max_over_windows)(tiles, windows.data(), windows.size(), scores);
}

void add_squared_products(const float* panel, std::size_t stride, const float* strip, int samples,
                          float* squares) {
  apply_instruction_set_override();
  HWY_DYNAMIC_DISPATCH(add_squared_tile)(panel, stride, strip, samples, squares);
}

}  // namespace tvnet
#endif
