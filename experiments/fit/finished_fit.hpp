#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "model/data/time_groups.hpp"

namespace tvnet {

/// What a fit's folder is about. Genes are named by their position in `genes`, from 0.
struct FitOutline {
  /// Every gene of the data, fitted or not.
  std::vector<std::string> genes;
  /// One per time group, as the `time` column of coefficients.csv has them.
  std::vector<std::string> time_labels;
  TimeGroups groups;
  /// The targets that the user asked for, ascending.
  std::vector<int> requested;
  /// The targets that have a result, ascending. Includes those that `--add-neighbours` added. In a partial
  /// fit or a shard, some requested targets are missing.
  std::vector<int> fitted;
  /// Only listed genes could be predictors.
  bool has_regulators = false;
  /// On a tree, the name of the branch that leads to each group. Otherwise empty.
  std::vector<std::string> branches{};
};

/// Writes a fit's tables, manifest and report again from its store alone, and an inference's network.
/// `refitted` says that the store's job has just been run.
void write_fit_outputs(const std::filesystem::path& folder, bool refitted = false, int threads = 1);

}  // namespace tvnet
