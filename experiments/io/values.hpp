#pragma once

#include <string>
#include <vector>

#include "experiments/io/grouping.hpp"
#include "experiments/io/input_options.hpp"
#include "experiments/io/raw_data.hpp"

namespace tvnet {

/// Makes each value, time and field about a cell missing that is one of `options.missing_code`.
void mark_missing_codes(RawData& data, CellTimes& times, const InputOptions& options);

/// Takes the time away from each cell that has a missing or infinite value.
void drop_incomplete_cells(RawData& data, CellTimes& times);

/// Keeps the cells that have a group, sorted by it.
void sort_cells(RawData& data, const Grouping& grouping);

/// Deals with missing and infinite values as `options.missing` says, and returns the genes that it dropped.
std::vector<std::string> resolve_missing(RawData& data, const InputOptions& options);

/// With `normalize`, multiplies each cell's values by m / s, where s is their sum and m the median of the
/// sums that are not zero. With `log1p`, then takes log(1 + x). Warns if the values seem to want a step that
/// was not asked for, and throws InputError if a step meets a negative value.
void transform_values(RawData& data, const InputOptions& options);

/// Returns their names.
std::vector<std::string> remove_constant_genes(RawData& data);

}  // namespace tvnet
