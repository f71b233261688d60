#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <vector>

namespace tvnet {

/// Arrays that kernels read are padded to a multiple of this many floats: the widest vector, and a cache
/// line.
inline constexpr int max_lanes = 16;

constexpr int padded(int count) { return (count + max_lanes - 1) / max_lanes * max_lanes; }

template <typename T>
using AlignedVector = std::vector<T, boost::alignment::aligned_allocator<T, max_lanes * sizeof(float)>>;

}  // namespace tvnet
