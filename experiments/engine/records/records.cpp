#include "experiments/engine/records/records.hpp"

namespace tvnet {

std::optional<std::string> Records::result(const Key& key) const {
  std::optional<Record> record = find(key);
  return record && !record->failed ? std::optional(std::move(record->value)) : std::nullopt;
}

Task::Task(std::int64_t index, std::vector<Key> keys, const Records& records,
           std::function<void(Record)> deliver)
    : index_(index), keys_(std::move(keys)), open_(keys_.size()), deliver_(std::move(deliver)) {
  for (std::size_t position = 0; position < keys_.size(); ++position) {
    open_[position] = !records.has_result(keys_[position]);
    if (open_[position]) missing_.push_back(position);
  }
}

void Task::hand_over(std::size_t position, std::string value, bool failed) {
  if (!open_.at(position)) return;
  open_[position] = false;
  deliver_({keys_[position], std::move(value), failed});
}

bool MemoryRecords::has_result(const Key& key) const {
  const std::scoped_lock lock(mutex_);
  const auto found = records_.find(key);
  return found != records_.end() && !found->second.failed;
}

std::optional<Record> MemoryRecords::find(const Key& key) const {
  const std::scoped_lock lock(mutex_);
  const auto found = records_.find(key);
  return found == records_.end() ? std::nullopt : std::optional(found->second);
}

void MemoryRecords::put(std::span<const Record> records) {
  const std::scoped_lock lock(mutex_);
  for (const Record& record : records) {
    const auto [entry, added] = records_.try_emplace(record.key, record);
    if (!added && entry->second.failed) entry->second = record;
  }
}

void MemoryRecords::run(const Tasks& tasks, Context& context) {
  context.for_each(tasks.count, tasks.unit, [&](std::int64_t index) {
    Task task(index, tasks.keys(index), *this, [this](const Record& record) { put({&record, 1}); });
    if (!task.missing().empty()) tasks.compute(task);
  });
}

}  // namespace tvnet
