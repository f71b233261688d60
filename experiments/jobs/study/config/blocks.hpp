#pragma once

#include <string>
#include <vector>

#include <span>
#include "experiments/jobs/study/config/experiment.hpp"
#include "experiments/jobs/study/config/section.hpp"

namespace tvnet {

// The parts of an experiment file, in the order in which they are read. Each takes the file's top level.

/// Those that any [[method]] asks for, sorted.
std::vector<std::string> covariates_of_methods(const Section& top);

/// [data], and the targets of [evaluate].
void read_scenarios(const Section& top, Experiment& experiment);
/// A [data] block with `generator = "command"`, and one with `generator = "files"`.
void read_command_scenarios(const Section& block, const Section& evaluate, Experiment& experiment);
void read_file_scenarios(const Section& block, const Section& evaluate, Experiment& experiment);
/// [[metric]].
void read_own_metrics(const Section& top, Experiment& experiment);
/// [sampler] and [[method]], and with them the rows.
void read_methods(const Section& top, Experiment& experiment);
/// The key `fdr`. With a list, each row becomes one for each rate.
void read_rates(const Section& evaluate, Experiment& experiment);
/// Refuses a [[metric]] that has the name of a parameter.
void check_own_metric_names(const Section& top, const Design& design);
/// The metrics of [evaluate], [[expect]], and target_mcse.
void read_expectations(const Section& top, Experiment& experiment);

/// Of keys that the block sets and none of its settings uses.
void warn_of_idle_keys(const Section& block, std::span<const MethodRecipe> settings, Experiment& experiment);
/// Of a `chain_steps` that is less than what is run.
void warn_of_short_chains(Experiment& experiment);

/// The key `select` of a [[method]], whose settings start at `first`. It folds them into one.
void read_select(const Section& top, const Section& block, int first, Experiment& experiment);

/// Refuses too many pilots, and those for data that are files. Call it once the block has its rows.
void check_pilots(const Section& block, const Experiment& experiment);

}  // namespace tvnet
