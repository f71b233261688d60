#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "experiments/engine/store/store.hpp"

namespace tvnet {

struct MergeOptions {
  std::vector<std::filesystem::path> shards{};
  std::filesystem::path out{};
  /// Merge what there is when shards are missing or unfinished.
  bool allow_partial = false;
  bool overwrite = false;
};

struct MergeSummary {
  Store store;
  /// Distinct shards.
  int merged = 0;
  /// Repeated, missing and unfinished shards, a sentence each.
  std::vector<std::string> warnings;
};

/// Joins shards into the store that one whole run would have made. Before it writes anything, it throws
/// InputError naming each shard that is foreign (from other settings or data, or another number of shards),
/// missing or unfinished.
MergeSummary merge_shards(const MergeOptions& options);

}  // namespace tvnet
