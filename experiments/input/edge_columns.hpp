#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "experiments/input/edge_table.hpp"
#include "experiments/input/text/fields.hpp"

namespace tvnet {

/// Which column of an edge table holds what.
struct EdgeColumns {
  bool has_header = false;
  std::size_t from = 0;
  std::size_t to = 1;
  std::optional<std::size_t> time;
  std::optional<std::size_t> value;
};

/// Whether the row has a known name for each of the two gene columns.
bool names_both_genes(const RowFields& row);

/// From a table's first two rows; `second` is empty if there is only one. The first is a header if it has
/// known names, or text above a number. Without known names, the genes are the first two columns after any
/// row numbers. Throws InputError if there are not two, or if the column of values is absent or not clear.
EdgeColumns find_edge_columns(const std::string& source, const std::vector<std::string>& first,
                              const RowFields& second, const EdgeTableOptions& options);

}  // namespace tvnet
