#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "experiments/engine/store/store.hpp"
#include "model/base/key.hpp"

namespace tvnet {

/// One task while it runs. Its results are named by their position in Tasks::keys(index).
class Task {
 public:
  virtual ~Task() = default;

  [[nodiscard]] virtual std::int64_t index() const = 0;
  /// The positions that the store lacks, ascending and never empty. Only these need computing.
  [[nodiscard]] virtual const std::vector<std::size_t>& missing() const = 0;
  /// Hands over a result, which is committed within seconds even if the task goes on.
  virtual void put(std::size_t position, std::string bytes) = 0;
  virtual void fail(std::size_t position, std::string message) = 0;
};

/// A task is work that yields one or more results: a repetition's data scored by each method, or a batch of
/// targets. Tasks are described by functions, so that no list of them is held.
struct Tasks {
  std::int64_t count = 0;
  /// What progress counts, in the plural. It counts results, not tasks.
  std::string unit = "results";
  /// The keys of a task's results. Cheap and thread-safe.
  std::function<std::vector<Key>(std::int64_t index)> keys{};
  /// Called on many threads. If it throws, each missing result that it has not handed over is recorded as
  /// failed with the exception's message.
  std::function<void(Task& task)> compute{};
  /// The number that Shard::owns() is asked about; the index if unset. Choose one that stays the same when
  /// the job grows, such as the repetition, so that a shard keeps the results that it has.
  std::function<std::uint64_t(std::int64_t index)> place{};
};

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
/// Memory holds the running tasks and a few megabytes of results, however many there are. On Ctrl-C or
/// SIGTERM it commits and throws Interrupted or, if running tasks do not end within seconds, ends the
/// process.
RunSummary run_tasks(Store& store, const Tasks& tasks, const RunOptions& options);

}  // namespace tvnet
