#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <vector>

#include "experiments/engine/runner/runner.hpp"
#include "experiments/jobs/study/config/experiment.hpp"

namespace tvnet {

/// A study as tasks. A task is one data set, scored by each method setting of its scenario. Tasks go through
/// all scenarios before the next repetition, so a run that is cut short has a little of everything.
class StudyPlan {
 public:
  /// The experiment must outlive the plan, and the plan its tasks.
  explicit StudyPlan(const Experiment& experiment);

  /// Leaves a scenario only its repetitions from `first` to `last`.
  void limit(int scenario, int first, int last);

  [[nodiscard]] Tasks tasks(const std::filesystem::path& logs) const;
  /// Positions in `design.rows`, in the order of the task's results. None for a repetition that its scenario
  /// lacks.
  [[nodiscard]] std::span<const int> rows(std::int64_t task) const;

 private:
  struct Group {
    int scenario = 0;
    int first = 1;
    int last = 0;
    std::vector<int> rows{};
    std::vector<Key> keys{};
  };

  [[nodiscard]] const Group& group(std::int64_t task) const { return groups_[task % groups_.size()]; }
  [[nodiscard]] int repetition(std::int64_t task) const {
    return static_cast<int>(task / groups_.size()) + 1;
  }
  void compute(Task& task, const std::filesystem::path& logs) const;

  const Experiment& experiment_;
  std::vector<Group> groups_;
  mutable Workspaces workspaces_;
};

}  // namespace tvnet
