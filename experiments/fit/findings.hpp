#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "analysis/network/inference.hpp"
#include "analysis/network/shuffled_control.hpp"
#include "experiments/fit/agreement.hpp"
#include "experiments/fit/steps/convergence_tally.hpp"

namespace tvnet {

/// What one pass over a fit's results found, for the terminal, the manifest and the report.
struct FitFindings {
  /// Targets, with the added neighbours.
  int planned = 0;
  int done = 0;
  /// Requested targets that have their refit on half of the cells.
  int refitted = 0;
  /// Each a target and the reason.
  std::vector<std::pair<std::string, std::string>> failures;
  ConvergenceTally convergence;
  Agreement agreement;
  /// For a method with probabilities, unless this is a shard.
  std::optional<Inference> inference;
  /// For one without, once `--shuffle` is done.
  std::optional<ShuffledControl> shuffled;
  /// A sentence each: what to act on, and what to know about the tables.
  std::vector<std::string> warnings;
  std::vector<std::string> notes;
};

}  // namespace tvnet
