#include "experiments/engine/store/merge.hpp"

#include <doctest/doctest.h>

#include "experiments/engine/files/files.hpp"
#include "tests/experiments/engine/store/refusal.hpp"

namespace tvnet {
namespace {

struct MergeFixture {
  /// A shard with one result, keyed by its index.
  void add(const std::string& name, Shard shard, int settings = 1, bool finished = true) {
    Store store =
        Store::begin(options.shards.emplace_back(scratch.path() / name),
                     {"study", "name", Key().with("settings", settings), shard, {{"settings", "text"}}});
    store.put(std::vector<Record>{{Key().with("task", shard.index), name}});
    store.record_run({.shard = shard.text(), .results = 1});
    store.set_finished(finished);
  }

  [[nodiscard]] bool refused(std::string_view words) const {
    return refuses_with(words, [&] { merge_shards(options); }) &&
           !std::filesystem::exists(scratch.path() / "out");
  }

  TemporaryFolder scratch;
  MergeOptions options{.out = scratch.path() / "out"};
};

}  // namespace

TEST_CASE_FIXTURE(MergeFixture, "a shard counts once, however often it is given or merged") {
  add("b", {2, 2});
  add("a", {1, 2});
  add("copy", {2, 2});
  merge_shards(options);
  const MergeSummary summary = merge_shards(options);
  CHECK(summary.merged == 2);
  CHECK(summary.warnings == std::vector<std::string>{"shard 2/2 was given 2 times; its results count once"});
  CHECK(summary.store.job().shard.whole());
  CHECK(summary.store.document("settings") == "text");
  CHECK(summary.store.find(Key().with("task", 1)).value().value == "a");
  CHECK(summary.store.find(Key().with("task", 2)).value().value == "b");
  CHECK(summary.store.runs().size() == 2);
  CHECK(summary.store.finished());
}

TEST_CASE_FIXTURE(MergeFixture, "missing and unfinished shards are named, and merged only on request") {
  add("a", {2, 6});
  add("b", {3, 6}, 1, false);
  CHECK(refused("shard 1/6 is missing"));
  CHECK(refused("b is unfinished"));
  CHECK(refused("shards 4/6 to 6/6 are missing"));
  options.allow_partial = true;
  const MergeSummary summary = merge_shards(options);
  CHECK(summary.warnings.size() == 3);
  CHECK_FALSE(summary.store.finished());
}

TEST_CASE_FIXTURE(MergeFixture, "the odd shard out is named as foreign even when it comes first") {
  SUBCASE("other settings") { add("odd", {1, 3}, 2); }
  SUBCASE("another number of shards") { add("odd", {1, 4}); }
  add("b", {2, 3});
  add("c", {3, 3});
  options.allow_partial = true;
  CHECK(refused("odd is foreign"));
}

TEST_CASE_FIXTURE(MergeFixture, "shards are not merged into one of themselves") {
  add("a", {1, 1});
  options.out = options.shards[0];
  options.overwrite = true;
  CHECK(refused("one of the shards"));
}

}  // namespace tvnet
