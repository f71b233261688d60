#include "experiments/engine/runner/runner.hpp"

#include <doctest/doctest.h>

#include <atomic>
#include <cstdlib>
#include <latch>
#include <stdexcept>

#include "experiments/engine/files/files.hpp"
#include "experiments/engine/files/threads.hpp"
#include "experiments/engine/runner/progress.hpp"
#include "model/base/context.hpp"
#include "model/base/error.hpp"
#include "model/base/pool.hpp"

namespace tvnet {
namespace {

struct RunnerFixture {
  static Key key(std::int64_t index, std::size_t position) {
    return Key().with("task", index).with("part", position);
  }

  RunnerFixture() {
    tasks.count = 10;
    tasks.keys = [this](std::int64_t index) {
      std::vector<Key> keys(parts);
      for (std::size_t position = 0; position < parts; ++position) keys[position] = key(index, position);
      return keys;
    };
    tasks.compute = [this](Task& task) {
      for (const std::size_t position : task.missing()) {
        if (task.index() == broken_task && position == 1) throw std::runtime_error("it broke");
        task.put(position, std::to_string(task.index()));
        ++computed;
      }
    };
  }

  RunSummary run(Shard shard = {}) {
    Store store =
        Store::begin(scratch.path() / std::to_string(shard.index), {.kind = "study", .shard = shard});
    return run_tasks(store, tasks, {.threads = 3, .show_progress = false});
  }
  [[nodiscard]] Store stored(int shard = 1) const {
    return Store::open(scratch.path() / std::to_string(shard));
  }

  TemporaryFolder scratch;
  Tasks tasks;
  std::size_t parts = 2;
  std::int64_t broken_task = -1;
  std::atomic<int> computed{0};
};

}  // namespace

TEST_CASE_FIXTURE(RunnerFixture, "only what the store lacks is computed") {
  CHECK(run().computed == 20);
  CHECK(run().reused == 20);
  CHECK(computed == 20);
  tasks.count = 11;
  parts = 3;
  CHECK(run().computed == 13);
  CHECK(computed == 33);
  CHECK(stored().find(key(7, 2)).value().value == "7");
  CHECK(stored().runs().size() == 2);
  CHECK(stored().finished());
}

TEST_CASE_FIXTURE(RunnerFixture,
                  "a task that throws keeps what it handed over, and the rest is tried again") {
  broken_task = 4;
  CHECK(run().failed == 1);
  CHECK(stored().has_result(key(4, 0)));
  CHECK(stored().find(key(4, 1)).value().value == "it broke");
  broken_task = -1;
  CHECK(run().computed == 1);
  CHECK(stored().has_result(key(4, 1)));
}

TEST_CASE_FIXTURE(RunnerFixture, "a result that a task forgets is a failure") {
  tasks.compute = [](Task& task) { task.put(0, ""); };
  CHECK(run().failed == 10);
}

TEST_CASE_FIXTURE(RunnerFixture, "shards deal the places out in turn") {
  tasks.place = [](std::int64_t index) { return index / 2; };
  for (int shard = 1; shard <= 3; ++shard) {
    run({shard, 3});
    for (int index = 0; index < 10; ++index) {
      CHECK(stored(shard).has_result(key(index, 0)) == (index / 2 % 3 == shard - 1));
    }
  }
  CHECK(computed == 20);
}

TEST_CASE_FIXTURE(RunnerFixture, "large results go to disk at once and do not pile up in memory") {
  tasks.count = 1;
  bool stored_while_running = false;
  tasks.compute = [&](Task& task) {
    task.put(0, std::string(3 << 20, 'x'));
    stored_while_running = stored().has_result(key(0, 0));
  };
  run();
  CHECK(stored_while_running);
}

TEST_CASE("as many threads run at once as were asked for") {
  std::latch all_started(4);
  std::vector<int> calls(4);
  Context({.threads = 4}).for_each(4, "", [&](std::int64_t index) {
    all_started.arrive_and_wait();
    ++calls[index];
  });
  CHECK(calls == std::vector<int>(4, 1));
}

TEST_CASE("an exception stops a parallel loop and reaches its caller") {
  int calls = 0;
  const auto body = [&](std::int64_t) {
    if (++calls == 3) throw InputError("bad");
  };
  CHECK_THROWS_AS(run_pool(100, 1, body, [] {}), InputError);
  CHECK(calls == 3);
}

TEST_CASE("a scheduler lowers the default number of threads, and the flag overrides it") {
  ::setenv("SLURM_CPUS_PER_TASK", "1", 1);
  CHECK(resolve_threads() == 1);
  CHECK(resolve_threads(5) == 5);
  ::setenv("SLURM_CPUS_PER_TASK", "99999", 1);
  CHECK(resolve_threads() < max_threads);
  ::unsetenv("SLURM_CPUS_PER_TASK");
  CHECK_THROWS_AS(resolve_threads(0), InputError);
}

TEST_CASE("durations are written in the two largest units") {
  CHECK(format_duration(0.42) == "0.4 s");
  CHECK(format_duration(59.7) == "1 min 00 s");
  CHECK(format_duration(3900) == "1 h 05 min");
}

}  // namespace tvnet
