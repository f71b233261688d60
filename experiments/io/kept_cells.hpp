#pragma once

#include <string>
#include <vector>

#include "experiments/io/cell_table.hpp"
#include "experiments/io/input_options.hpp"

namespace tvnet {

/// The columns that `options.keep` names, but for the time. Throws InputError.
std::vector<std::string> kept_columns(const InputOptions& options);

/// Takes the time away from each cell that lacks a listed label in one of those columns, which
/// `data.cell_columns` holds. Throws InputError for a label that no cell has, and if no cell is left.
void keep_cells(const RawData& data, const InputOptions& options, CellTimes& times);

}  // namespace tvnet
