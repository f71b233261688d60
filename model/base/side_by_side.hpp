#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "model/base/context.hpp"

namespace tvnet {

/// Runs jobs that do not depend on each other. On one thread they run in order.
inline void side_by_side(int threads, const std::vector<std::function<void()>>& jobs) {
  Context({.threads = threads}).for_each(std::ssize(jobs), "", [&](std::int64_t i) { jobs[i](); });
}

}  // namespace tvnet
