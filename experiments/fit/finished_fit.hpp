#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "model/data/time_groups.hpp"
#include "model/methods/estimate.hpp"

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
};

/// Throws InputError if the folder holds no fit, or one that this version cannot read.
FitOutline read_fit_outline(const std::filesystem::path& folder);

/// A row for each fitted target, ascending, with every predictor, whichever rows coefficients.csv leaves out.
Estimate read_fit_estimate(const std::filesystem::path& folder);

/// Writes a fit's tables, manifest and report again from its store alone.
void write_fit_outputs(const std::filesystem::path& folder);

}  // namespace tvnet
