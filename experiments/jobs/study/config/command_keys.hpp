#pragma once

#include <string>
#include <vector>

#include "experiments/jobs/study/config/experiment.hpp"
#include "experiments/jobs/study/config/grid.hpp"

namespace tvnet {

// The keys that outside methods, generators and metrics share.

Parameter timeout_parameter();

/// Whether the block has a `command` or a `function`, which implies its kind.
bool names_outside_code(const Section& block);
/// That, as the tables show it: the command's words, or a function's FILE:NAME without the file's folder.
std::string outside_text(const Section& block);
/// That, at these parameters. `exchanged` are a command's files.
OutsideCommand read_outside(const Section& block, ExchangedFiles exchanged, double timeout_seconds,
                            const Settings& parameters, Experiment& experiment);

/// Refuses, at `key`, a name of the user's that cannot head a column of results. `what` is "parameter" or
/// "metric".
void check_column_name(const Section& section, const std::string& key, std::string_view what,
                       const std::string& name, const std::vector<std::string>& taken);

/// Every combination of the values in the block's table `parameters`; one empty point if it has none. `taken`
/// are names that it may not use, beside those of the result tables' own columns.
std::vector<GridPoint> own_parameter_grid(const Section& block, const std::vector<std::string>& taken,
                                          const GridLimit& limit);

}  // namespace tvnet
