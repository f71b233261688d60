#pragma once

#include <cstdint>
#include <functional>

namespace tvnet {

/// Calls body(0), ..., body(count - 1) on so many threads, each taking the next index when it is free, while
/// the calling thread calls watch() ten times a second. The first exception from either stops further calls
/// of the body, and is thrown again once those under way have ended.
void run_pool(std::int64_t count, int threads, const std::function<void(std::int64_t)>& body,
              const std::function<void()>& watch);

}  // namespace tvnet
