#include "experiments/engine/runner/outbox.hpp"

#include <utility>

namespace tvnet {
namespace {

constexpr std::size_t outbox_limit_bytes = std::size_t{2} << 20;

}  // namespace

void Outbox::add(Record record) {
  ++added_;
  if (record.failed) ++failed_;
  {
    const std::lock_guard lock(mutex_);
    waiting_bytes_ += sizeof record + record.value.capacity();
    waiting_.push_back(std::move(record));
    if (waiting_bytes_ < outbox_limit_bytes) return;
  }
  write_waiting();
}

void Outbox::commit() {
  write_waiting();
  throw_if_broken();
}

void Outbox::throw_if_broken() const {
  const std::lock_guard lock(mutex_);
  if (error_) std::rethrow_exception(error_);
}

void Outbox::write_waiting() {
  const std::lock_guard writing(writing_);
  std::vector<Record> batch;
  {
    const std::lock_guard lock(mutex_);
    batch.swap(waiting_);
    waiting_bytes_ = 0;
  }
  if (batch.empty()) return;
  try {
    store_.put(batch);
    committed_ += std::ssize(batch);
  } catch (...) {
    const std::lock_guard lock(mutex_);
    if (!error_) error_ = std::current_exception();
  }
}

}  // namespace tvnet
