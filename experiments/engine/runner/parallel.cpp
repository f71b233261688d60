#include "experiments/engine/runner/parallel.hpp"

#include <atomic>

#include "experiments/engine/runner/pool.hpp"
#include "experiments/engine/runner/progress.hpp"

namespace tvnet {

void parallel_for(std::int64_t count, const ParallelOptions& options,
                  const std::function<void(std::int64_t)>& body) {
  Progress progress(count, options.unit);
  std::atomic<std::int64_t> done{0};
  const auto counted = [&](std::int64_t index) {
    body(index);
    ++done;
  };
  run_pool(count, options.threads, counted, [&] { progress.update(done); });
  progress.finish(done);
}

}  // namespace tvnet
