#pragma once

#include <optional>

#include "model/base/option.hpp"

namespace tvnet {

inline constexpr int max_threads = 1024;

/// The number that was asked for, if any (InputError if out of range). Otherwise the CPUs that the affinity
/// mask and the container's quota allow, or fewer if a batch scheduler's variables grant fewer.
int resolve_threads(std::optional<int> requested = std::nullopt);

inline Option threads_option(std::optional<int>& threads) {
  return {"threads",
          &threads,
          "Threads (default: every CPU that this process may use)",
          {.min = 1, .max = max_threads}};
}

}  // namespace tvnet
