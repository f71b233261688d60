#pragma once

#include <cstdint>

#include "experiments/engine/records/records.hpp"
#include "experiments/engine/store/store.hpp"

namespace tvnet {

struct RunOptions {
  /// From resolve_threads().
  int threads = 1;
  bool show_progress = true;
  /// False if another run_tasks follows for the same job, which is then not yet marked as finished.
  bool last = true;
};

/// Counts of results in the store's shard.
struct RunSummary {
  std::int64_t reused = 0;
  std::int64_t computed = 0;
  std::int64_t failed = 0;
  double seconds = 0;
};

/// Computes what the store lacks of its shard's tasks, in order of index, and commits every few seconds.
/// If a task throws, each result that it has not handed over is recorded as failed, with the message.
/// Memory holds the running tasks and a few megabytes of results, however many there are. On Ctrl-C or
/// SIGTERM it commits and throws Interrupted or, if running tasks do not end within seconds, ends the
/// process.
RunSummary run_tasks(Store& store, const Tasks& tasks, const RunOptions& options);

}  // namespace tvnet
