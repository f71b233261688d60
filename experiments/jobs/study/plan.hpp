#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <vector>

#include "experiments/engine/runner/runner.hpp"
#include "experiments/jobs/study/config/experiment.hpp"
#include "experiments/jobs/study/early_failures.hpp"

namespace tvnet {

/// A study as tasks. A task is one data set, scored by each method setting of its scenario. Tasks go through
/// all scenarios before the next repetition, so a run that is cut short has a little of everything.
class StudyPlan {
 public:
  /// One of the records that a task yields. Those of one fit follow one another.
  struct Part {
    enum class Kind : std::uint8_t { estimate, scores, own_metric };

    Kind kind = Kind::scores;
    /// A position in `design.rows`, and for a metric of the user's one in `design.own_metrics`.
    int row = 0;
    int metric = 0;
    /// Without the repetition: the record's own key, and its `fit_key`.
    Key key{};
    Key fit{};
  };

  /// The experiment must outlive the plan, and the plan its tasks.
  explicit StudyPlan(const Experiment& experiment);

  /// Leaves a scenario only its repetitions from `first` to `last`.
  void limit(int scenario, int first, int last);

  /// A fit that `records` keep is not made again. They must outlive the tasks.
  [[nodiscard]] Tasks tasks(const Records& records, const std::filesystem::path& logs) const;
  /// In the order of the task's results. None for a repetition that its scenario lacks.
  [[nodiscard]] std::span<const Part> parts(std::int64_t task) const;
  /// Takes the parts of one fit off the front.
  static std::span<const Part> take_fit(std::span<const Part>& parts);
  [[nodiscard]] int repetition(std::int64_t task) const {
    return static_cast<int>(task / groups_.size()) + 1;
  }

 private:
  struct Group {
    int scenario = 0;
    int first = 1;
    int last = 0;
    std::vector<Part> parts{};
  };

  [[nodiscard]] const Group& group(std::int64_t task) const { return groups_[task % groups_.size()]; }
  void compute(Task& task, const Records& records, const std::filesystem::path& logs) const;

  const Experiment& experiment_;
  std::vector<Group> groups_;
  mutable Workspaces workspaces_;
  mutable EarlyFailures early_failures_;
};

}  // namespace tvnet
