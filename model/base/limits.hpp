#pragma once

namespace tvnet {

/// The most time groups that a data set may have.
inline constexpr int max_time_groups = 200;

}  // namespace tvnet
