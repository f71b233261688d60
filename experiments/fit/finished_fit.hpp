#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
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
};

/// One target's posterior medians: all of them, whichever rows coefficients.csv leaves out.
struct TargetMedians {
  int target = 0;
  /// The genes that screening kept, ascending.
  std::vector<int> predictors;
  /// Each predictor's screening score: by default its absolute correlation with the target.
  std::vector<float> screening_scores;
  /// Predictor after predictor, each with its T values.
  std::vector<float> medians;

  /// `j` is a position in `predictors`.
  [[nodiscard]] float median(std::size_t j, std::size_t t) const {
    return medians[j * (medians.size() / predictors.size()) + t];
  }
};

/// Throws InputError if the folder holds no fit, or one that this version cannot read.
FitOutline read_fit_outline(const std::filesystem::path& folder);

/// Visits the fitted targets in ascending order, holding one in memory at a time.
void read_fit_medians(const std::filesystem::path& folder,
                      const std::function<void(const TargetMedians&)>& visit);

/// Writes a fit's tables, manifest and report again from its store alone.
void write_fit_outputs(const std::filesystem::path& folder);

}  // namespace tvnet
