#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <mutex>
#include <vector>

#include "experiments/engine/store/store.hpp"

namespace tvnet {

/// Results on their way from the workers to the store. Thread-safe.
class Outbox {
 public:
  explicit Outbox(Store& store) : store_(store) {}

  /// Commits too, if a few megabytes are waiting. A failure to do so is not the fault of the task that
  /// called, so it is kept for throw_if_broken().
  void add(Record record);
  void commit();
  void throw_if_broken() const;

  [[nodiscard]] std::int64_t added() const { return added_; }
  [[nodiscard]] std::int64_t failed() const { return failed_; }
  [[nodiscard]] std::int64_t committed() const { return committed_; }

 private:
  void write_waiting();

  Store& store_;
  /// Held while writing, so that a commit returns only when all earlier results are on disk.
  std::mutex writing_;
  mutable std::mutex mutex_;
  std::vector<Record> waiting_;
  std::size_t waiting_bytes_ = 0;
  std::exception_ptr error_;
  std::atomic<std::int64_t> added_{0};
  std::atomic<std::int64_t> failed_{0};
  std::atomic<std::int64_t> committed_{0};
};

}  // namespace tvnet
