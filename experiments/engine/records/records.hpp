#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "experiments/engine/records/shard.hpp"
#include "model/base/context.hpp"
#include "model/base/key.hpp"

namespace tvnet {

struct Record {
  Key key{};
  /// The result's bytes or, if it failed, the message.
  std::string value{};
  bool failed = false;
};

/// A job's results by their keys: in memory, or in the `Store` of a folder. All methods are thread-safe.
class Records {
 public:
  virtual ~Records() = default;

  /// False for a failure too, so that the next run tries it again.
  [[nodiscard]] virtual bool has_result(const Key& key) const = 0;
  /// Empty for what has not been computed: the sign of a partial run.
  [[nodiscard]] virtual std::optional<Record> find(const Key& key) const = 0;
  /// All or none. A record replaces a failure under its key, never a result.
  virtual void put(std::span<const Record> records) = 0;

  /// The part of the job that is to be computed here, and whether all of it has been tried.
  [[nodiscard]] virtual Shard shard() const { return {}; }
  [[nodiscard]] virtual bool finished() const { return true; }

  /// Empty for a failure too.
  [[nodiscard]] std::optional<std::string> result(const Key& key) const;
};

/// One task while it runs. Its results are named by their position in Tasks::keys(index).
class Task {
 public:
  Task(std::int64_t index, std::vector<Key> keys, const Records& records,
       std::function<void(Record)> deliver);

  [[nodiscard]] std::int64_t index() const { return index_; }
  /// The positions that the records lack, ascending. Only these need computing.
  [[nodiscard]] const std::vector<std::size_t>& missing() const { return missing_; }

  /// Hands over a result, which is kept within seconds even if the task goes on. The first at a position
  /// counts.
  void put(std::size_t position, std::string bytes) { hand_over(position, std::move(bytes), false); }
  void fail(std::size_t position, std::string message) { hand_over(position, std::move(message), true); }

 private:
  void hand_over(std::size_t position, std::string value, bool failed);

  std::int64_t index_;
  std::vector<Key> keys_;
  std::vector<bool> open_;
  std::vector<std::size_t> missing_;
  std::function<void(Record)> deliver_;
};

/// A task is work that yields one or more results: a repetition's data scored by each method, or a target.
/// Tasks are described by functions, so that no list of them is held.
struct Tasks {
  std::int64_t count = 0;
  /// What progress counts, in the plural.
  std::string unit = "results";
  /// The keys of a task's results. Cheap and thread-safe.
  std::function<std::vector<Key>(std::int64_t index)> keys{};
  /// Called on many threads, for a task that lacks some result.
  std::function<void(Task& task)> compute{};
  /// The number that Shard::owns() is asked about; the index if unset. Choose one that stays the same when
  /// the job grows, such as the repetition, so that a shard keeps the results that it has.
  std::function<std::uint64_t(std::int64_t index)> place{};
};

/// Computes what some records lack: `run_tasks` for a store, or `MemoryRecords::run`.
using TaskRunner = std::function<void(const Tasks&)>;

class MemoryRecords final : public Records {
 public:
  [[nodiscard]] bool has_result(const Key& key) const override;
  [[nodiscard]] std::optional<Record> find(const Key& key) const override;
  void put(std::span<const Record> records) override;

  /// The first exception of a task ends the run, and reaches the caller.
  void run(const Tasks& tasks, Context& context);

 private:
  mutable std::mutex mutex_;
  std::map<Key, Record> records_;
};

}  // namespace tvnet
