#include "model/base/pool.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <future>
#include <vector>

namespace tvnet {

void run_pool(std::int64_t count, int threads, const std::function<void(std::int64_t)>& body,
              const std::function<void()>& watch) {
  std::atomic<std::int64_t> next{0};
  std::atomic<bool> stopped{false};
  std::exception_ptr first_error;
  const auto guarded = [&](const auto& work) {
    try {
      work();
    } catch (...) {
      if (!stopped.exchange(true)) first_error = std::current_exception();
    }
  };
  const auto take_indices = [&] {
    for (std::int64_t index = next++; index < count && !stopped; index = next++) body(index);
  };

  std::vector<std::future<void>> workers;
  guarded([&] {
    while (std::ssize(workers) < std::min<std::int64_t>(std::max(threads, 1), count))
      workers.push_back(std::async(std::launch::async, [&] { guarded(take_indices); }));
  });
  for (const std::future<void>& worker : workers) {
    while (worker.wait_for(std::chrono::milliseconds(100)) == std::future_status::timeout) guarded(watch);
  }
  if (first_error) std::rethrow_exception(first_error);
}

}  // namespace tvnet
