#pragma once

#include <string>
#include <vector>

#include "experiments/input/cell_table.hpp"
#include "experiments/input/grouping.hpp"
#include "model/data/data_view.hpp"

namespace tvnet {

/// Completes `data.cell_columns` with each of `options.covariates` that the data's own file did not give as a
/// column: from the cell table, which may be null, or else from a gene of that name, which is then removed.
/// With `--missing drop-cells`, cells that lack a value lose their time. Throws InputError.
void gather_covariates(RawData& data, const CellTable* cells, const InputOptions& options, CellTimes& times);

/// The covariates of the cells in use, sorted by time group, and with `options.detrend` their exact times
/// too. `data` is not yet sorted. Throws InputError for a missing value.
std::vector<Covariate> covariates_by_group(RawData& data, const CellTimes& times, const Grouping& grouping,
                                           const InputOptions& options);

}  // namespace tvnet
