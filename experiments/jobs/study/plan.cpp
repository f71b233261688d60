#include "experiments/jobs/study/plan.hpp"

#include <algorithm>

#include "experiments/engine/files/interrupt.hpp"
#include "experiments/engine/files/memory.hpp"
#include "experiments/jobs/study/repetition.hpp"

namespace tvnet {

StudyPlan::StudyPlan(const Experiment& experiment) : experiment_(experiment) {
  const Design& design = experiment.design;
  for (int row = 0; row < std::ssize(design.rows); ++row) {
    const int scenario = design.rows[row].scenario;
    if (groups_.empty() || groups_.back().scenario != scenario)
      groups_.push_back({.scenario = scenario, .last = scenario_repetitions(design, scenario)});
    groups_.back().rows.push_back(row);
    groups_.back().keys.push_back(row_key(design, design.rows[row]));
  }
}

void StudyPlan::limit(int scenario, int first, int last) {
  for (Group& own : groups_) {
    if (own.scenario != scenario) continue;
    own.first = first;
    own.last = last;
  }
}

std::span<const int> StudyPlan::rows(std::int64_t task) const {
  const Group& own = group(task);
  if (repetition(task) < own.first || repetition(task) > own.last) return {};
  return own.rows;
}

Tasks StudyPlan::tasks(const std::filesystem::path& logs) const {
  int most = 0;
  for (const Group& own : groups_) most = std::max(most, own.last);
  Tasks tasks{.count = std::ssize(groups_) * most, .unit = "fits"};
  tasks.keys = [this](std::int64_t task) {
    if (rows(task).empty()) return std::vector<Key>();
    std::vector<Key> keys = group(task).keys;
    for (Key& key : keys) key = result_key(key, repetition(task));
    return keys;
  };
  tasks.compute = [this, logs](Task& task) { compute(task, logs); };
  // Each scenario deals its repetitions to the shards in turn, from a start that no other scenario affects.
  tasks.place = [this](std::int64_t task) {
    return (experiment_.scenarios[group(task).scenario].key.words()[0] >> 1) + repetition(task);
  };
  return tasks;
}

void StudyPlan::compute(Task& task, const std::filesystem::path& logs) const {
  const Repetition data(experiment_, group(task.index()).scenario, repetition(task.index()), logs);
  for (const std::size_t position : task.missing()) {
    if (interrupt_requested()) throw Interrupted();
    std::string bytes;
    try {
      bytes = pack_result(
          data.score(experiment_.design.rows[rows(task.index())[position]].method, logs, workspaces_));
    } catch (const Interrupted&) {
      throw;
    } catch (const std::exception& error) {
      task.fail(position, message_of(error));
      continue;
    }
    task.put(position, std::move(bytes));
  }
}

}  // namespace tvnet
