#include "model/kernels/lane_random.hpp"

namespace tvnet {
namespace {

int whole_rounds(int count) { return (count + PcgLanes::count - 1) / PcgLanes::count * PcgLanes::count; }

}  // namespace

LaneRandom::LaneRandom(Rng& rng, int capacity)
    : uniforms_(whole_rounds(capacity)), normals_(uniforms_.size()) {
  for (std::uint64_t& state : streams_.state) state = rng.bits();
  for (std::uint64_t& increment : streams_.increment) increment = rng.bits() | 1;
}

const float* LaneRandom::uniforms(int count) {
  kernels_->fill_uniform(streams_, whole_rounds(count), uniforms_.data());
  return uniforms_.data();
}

const float* LaneRandom::normals(int count) {
  kernels_->fill_normal(streams_, whole_rounds(count), normals_.data());
  return normals_.data();
}

}  // namespace tvnet
