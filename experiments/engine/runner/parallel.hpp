#pragma once

#include <cstdint>
#include <functional>
#include <string>

namespace tvnet {

struct ParallelOptions {
  /// From resolve_threads().
  int threads = 1;
  /// What progress on standard error counts, in the plural: "targets". None is shown if it is empty.
  std::string unit{};
};

/// Calls body(0), ..., body(count - 1), started in that order, for work whose results are not stored. The
/// first exception stops further calls and is thrown again here.
void parallel_for(std::int64_t count, const ParallelOptions& options,
                  const std::function<void(std::int64_t)>& body);

}  // namespace tvnet
