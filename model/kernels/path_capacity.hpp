#pragma once

namespace tvnet {

/// The kernels keep a path on the stack, with room for this many times.
inline constexpr int path_capacity = 200;

}  // namespace tvnet
