#include "experiments/engine/runner/runner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <stdexcept>

#include "experiments/engine/files/interrupt.hpp"
#include "experiments/engine/files/manifest.hpp"
#include "experiments/engine/files/memory.hpp"
#include "experiments/engine/runner/outbox.hpp"
#include "experiments/engine/runner/progress.hpp"
#include "model/base/pool.hpp"
#include "model/kernels/instruction_set.hpp"

namespace tvnet {
namespace {

/// Commits start close together, so that even a run that is stopped again and again gets ahead.
constexpr double longest_commit_gap_seconds = 2;
constexpr double interrupt_grace_seconds = 2;

/// What the store has and lacks of its shard.
struct Backlog {
  std::vector<bool> needed;
  std::int64_t stored = 0;
  std::int64_t missing = 0;
};

Backlog survey_backlog(const Store& store, const Tasks& tasks) {
  Backlog backlog{std::vector<bool>(tasks.count)};
  for (std::int64_t index = 0; index < tasks.count; ++index) {
    if (!store.job().shard.owns(tasks.place ? tasks.place(index) : index)) continue;
    for (const Key& key : tasks.keys(index)) {
      const bool stored = store.has_result(key);
      ++(stored ? backlog.stored : backlog.missing);
      if (!stored) backlog.needed[index] = true;
    }
  }
  return backlog;
}

void announce_resumption(const Store& store, const Backlog& backlog, const std::string& unit) {
  std::string text = fmt::format("Resuming: {} of {} {} are already in {}\n", backlog.stored,
                                 backlog.stored + backlog.missing, unit, store.folder().string());
  const std::vector<RunRecord> runs = store.runs();
  if (backlog.missing > 0 && !runs.empty() &&
      (runs.back().version != program_version() || runs.back().instruction_set != active_instruction_set())) {
    text += fmt::format(
        "They were computed by version {} on {}, and this is {} on {}: the results are valid, but "
        "may differ from those of a single run within Monte Carlo error\n",
        runs.back().version, runs.back().instruction_set, program_version(), active_instruction_set());
  }
  std::fputs(text.c_str(), stderr);
}

/// One call of run_tasks. work() runs on the pool's threads, and all else on the calling thread.
class TaskRun {
 public:
  TaskRun(Store& store, const Tasks& tasks, const RunOptions& options, const Backlog& backlog)
      : store_(store),
        tasks_(tasks),
        backlog_(backlog),
        outbox_(store),
        progress_(backlog.missing, options.show_progress ? tasks.unit : ""),
        record_{timestamp(), program_version(), active_instruction_set(), store.job().shard.text(),
                options.threads} {}

  RunSummary run() {
    const InterruptScope interrupts;
    try {
      run_pool(
          tasks_.count, record_.threads, [&](std::int64_t index) { work(index); }, [&] { watch(); });
    } catch (const Interrupted&) {
      // Thrown again below, once the results are safe.
      if (!interrupt_requested()) throw;
    }
    commit();
    if (interrupt_requested()) throw interruption();
    progress_.finish(outbox_.added(), outbox_.failed());
    return {backlog_.stored, outbox_.added() - outbox_.failed(), outbox_.failed(), progress_.seconds()};
  }

 private:
  void work(std::int64_t index) {
    if (!backlog_.needed[index]) return;
    if (interrupt_requested()) throw Interrupted();
    outbox_.throw_if_broken();
    Task task(index, tasks_.keys(index), store_, [this](Record record) {
      // What fails while the process is being stopped, such as a child that got the signal too, did not fail.
      if (!record.failed || !interrupt_requested()) outbox_.add(std::move(record));
    });
    if (task.missing().empty()) return;
    std::string failure = "the task gave no result";
    try {
      tasks_.compute(task);
    } catch (const std::exception& error) {
      failure = message_of(error);
    }
    for (const std::size_t position : task.missing()) task.fail(position, failure);
  }

  void watch() {
    const double now = progress_.seconds();
    progress_.update(outbox_.added(), outbox_.failed());
    notice_lost_folder();
    if (interrupt_requested() && !give_up_at_) {
      give_up_at_ = now + interrupt_grace_seconds;
      commit();
    }
    if (give_up_at_ && now >= *give_up_at_) give_up();
    if (now >= commit_at_) {
      commit_at_ = now + std::min(now / 2, longest_commit_gap_seconds);
      commit();
    }
  }

  void notice_lost_folder() {
    if (lost_ || store_.in_place()) return;
    lost_ = true;
    request_interrupt();
  }

  void commit() {
    notice_lost_folder();
    if (lost_) return;
    outbox_.commit();
    if (outbox_.committed() == record_.results) return;
    const bool again = record_.results > 0;
    record_.results = outbox_.committed();
    record_.seconds = progress_.seconds();
    store_.record_run(record_, again);
  }

  [[nodiscard]] Interrupted interruption() const {
    if (lost_) return Interrupted(lost_folder_message(store_.folder()));
    return Interrupted(
        fmt::format("interrupted with {} of {} {} stored in {}. Run the same command again to resume",
                    backlog_.stored + outbox_.committed(), backlog_.stored + backlog_.missing, tasks_.unit,
                    store_.folder().string()));
  }

  /// A sampler cannot be stopped halfway, and a scheduler will not wait for it.
  [[noreturn]] void give_up() {
    commit();
    progress_.erase_bar();
    const Interrupted interrupted = interruption();
    std::fprintf(stderr, "tvnet: %s\n", interrupted.what());
    std::fflush(stdout);
    std::_Exit(interrupted.exit_status());
  }

  Store& store_;
  const Tasks& tasks_;
  const Backlog& backlog_;
  Outbox outbox_;
  Progress progress_;
  RunRecord record_;
  double commit_at_ = 0;
  bool lost_ = false;
  std::optional<double> give_up_at_;
};

}  // namespace

RunSummary run_tasks(Store& store, const Tasks& tasks, const RunOptions& options) {
  const Backlog backlog = survey_backlog(store, tasks);
  if (options.show_progress && backlog.stored > 0) announce_resumption(store, backlog, tasks.unit);
  const RunSummary summary = TaskRun(store, tasks, options, backlog).run();
  store.set_finished(options.last);
  return summary;
}

}  // namespace tvnet
