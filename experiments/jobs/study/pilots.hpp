#pragma once

#include <vector>

#include "analysis/scoring/uncertainty.hpp"
#include "experiments/engine/store/store.hpp"
#include "experiments/jobs/study/config/design.hpp"
#include "experiments/jobs/study/config/experiment.hpp"
#include "experiments/jobs/study/result.hpp"

namespace tvnet {

/// The study with each tuned method's grid written out as plain settings.
Experiment with_grids_unfolded(const Experiment& experiment);

/// The grids of the tuned methods alone, on data sets with streams of their own. Without rows if no method is
/// tuned.
Experiment pilot_experiment(const Experiment& experiment);

/// Computes the pilots that the store lacks. Every shard needs the winners, and so computes all pilots.
void run_pilots(const Experiment& experiment, Store& store, int threads);

/// How one point of a grid did in one scenario's pilots.
struct PilotScore {
  MeanEstimate score{};
  /// The fits that failed, and those that have not ended.
  int failed = 0;
  int missing = 0;
};

/// For each row, in the order of its candidates.
std::vector<std::vector<PilotScore>> pilot_scores(const Store& store, const Design& design);

/// Sets the winner of each tuned row whose pilots have all ended: the best mean of those with the fewest
/// failures, and of equals the first.
Design with_winners(const Store& store, Design design);

/// Adds chosen_KEY for the numbers of a tuned row's winner.
void add_selected_values(const Design& design, const Design::Row& row, RepetitionResult& result);

}  // namespace tvnet
