#pragma once

#include "model/base/random.hpp"
#include "model/kernels/kernels.hpp"

namespace tvnet {

/// Random floats in bulk, from PCG streams in vector lanes.
class LaneRandom {
 public:
  /// Seeds the streams from `rng`. No request may be for more than `capacity` values.
  LaneRandom(Rng& rng, int capacity);

  /// The values stay valid until the next call of the same function.
  const float* uniforms(int count);
  const float* normals(int count);

 private:
  PcgLanes streams_{};
  const Kernels* kernels_ = &kernels();
  AlignedVector<float> uniforms_;
  AlignedVector<float> normals_;
};

}  // namespace tvnet
