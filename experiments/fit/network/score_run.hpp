#pragma once

#include <optional>
#include <string>

#include "analysis/network/edge_list.hpp"
#include "experiments/fit/network/printed_result.hpp"
#include "experiments/fit/network/score_lists.hpp"

namespace tvnet {

/// The flags of `tvnet score`.
struct ScoreOptions {
  RankedFile edges{};
  /// Another tool's list.
  RankedFile compare{};
  std::string reference{};
  /// The column of `reference` that says which rows are edges, where it has no usual name.
  std::string reference_column{};
  std::string genes = "reference";
  /// A file of genes, or "reference" for those in its first column. When empty, all pairs are candidates.
  std::string regulators{};
  MatchingOptions matching{};
  bool ignore_time = false;
  /// What stands for a pair where time is ignored: max or mean.
  std::string over_time = "max";
  bool beeline = false;
  /// Whose neighbours to list.
  std::string gene{};
  std::optional<int> top{};
  /// A folder for scores.csv and neighbours.csv. None is written when it is empty.
  std::string out{};
};

/// Scores the lists against the reference, lists a gene's neighbours in both, or does both. Throws
/// InputError.
PrintedResult run_score(ScoreOptions options);

}  // namespace tvnet
