#pragma once

#include <optional>

namespace tvnet {

inline constexpr int max_threads = 1024;

/// The value of --threads if it was given (InputError if out of range). Otherwise the CPUs that the affinity
/// mask and the container's quota allow, or fewer if a batch scheduler's variables grant fewer.
int resolve_threads(std::optional<int> requested = std::nullopt);

}  // namespace tvnet
