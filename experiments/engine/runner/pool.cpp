#include "experiments/engine/runner/pool.hpp"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <future>

namespace tvnet {

void run_pool(std::int64_t count, int threads, const std::function<void(std::int64_t)>& body,
              const std::function<void()>& watch) {
  if (count <= 0) return;
  const int workers = static_cast<int>(std::clamp<std::int64_t>(threads, 1, count));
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

  std::future<void> ended = std::async(std::launch::async, [&] {
    // Without this, oneTBB gives no more threads than there are CPUs, whatever --threads says.
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, std::max(threads, 1));
    tbb::task_arena(workers).execute([&] {
      tbb::task_group group;
      for (int worker = 0; worker < workers; ++worker) group.run([&] { guarded(take_indices); });
      group.wait();
    });
  });
  while (ended.wait_for(std::chrono::milliseconds(100)) == std::future_status::timeout) guarded(watch);
  ended.get();
  if (first_error) std::rethrow_exception(first_error);
}

}  // namespace tvnet
