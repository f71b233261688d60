#pragma once

#include <string>
#include <vector>

#include "experiments/io/cell_table.hpp"
#include "experiments/io/grouping.hpp"
#include "model/data/data_view.hpp"

namespace tvnet {

/// Adds a column to `data.cell_columns` unless the data's own file gave it: from the cell table, which may be
/// null, or else from a gene of that name, which is then removed. Throws InputError.
void gather_column(RawData& data, const CellTable* cells, const InputOptions& options,
                   const std::string& name);

/// Gathers each of `options.covariates`.
void gather_covariates(RawData& data, const CellTable* cells, const InputOptions& options);

/// Takes the time away from each cell that lacks one of them.
void drop_cells_without_covariates(RawData& data, const InputOptions& options, CellTimes& times);

/// The covariates of the cells in use, sorted by time group, and with `options.detrend` their exact times
/// too. `data` is not yet sorted. Throws InputError for a missing value.
std::vector<Covariate> covariates_by_group(RawData& data, const CellTimes& times, const Grouping& grouping,
                                           const InputOptions& options);

}  // namespace tvnet
