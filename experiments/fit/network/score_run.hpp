#pragma once

#include <optional>
#include <string>

#include "analysis/network/edge_list.hpp"
#include "experiments/fit/network/printed_result.hpp"

namespace tvnet {

/// The flags of `tvnet score`.
struct ScoreOptions {
  std::string edges{};
  std::string reference{};
  /// Another tool's list.
  std::string compare{};
  /// The column of scores in `edges`, where it has no usual name.
  std::string column{};
  std::string genes = "reference";
  MatchingOptions matching{};
  bool ignore_time = false;
  /// Whose neighbours to list.
  std::string gene{};
  std::optional<int> top{};
  /// A folder for scores.csv and neighbours.csv. None is written when it is empty.
  std::string out{};
};

/// Scores the lists against the reference, lists a gene's neighbours in both, or does both. Throws
/// InputError.
PrintedResult run_score(const ScoreOptions& options);

}  // namespace tvnet
