#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "experiments/io/edge_table.hpp"
#include "experiments/io/text/fields.hpp"

namespace tvnet {

/// Rows of equal length from the top of an edge table.
using EdgeSample = std::span<const std::vector<std::string>>;

/// Whether there are rows, and the field of each passes the test.
template <typename Test>
bool whole_column(EdgeSample rows, std::size_t column, Test test) {
  return !rows.empty() &&
         std::ranges::all_of(rows, [&](const auto& row) { return static_cast<bool>(test(row[column])); });
}

/// Which columns of an edge table say where and when an edge is.
struct EdgeColumns {
  bool has_header = false;
  std::size_t from = 0;
  std::size_t to = 1;
  std::optional<std::size_t> time;
  /// The genes were found by their fields, and are not where names or position would have put them.
  bool genes_moved = false;

  [[nodiscard]] bool holds(std::size_t column) const {
    return column == from || column == to || column == time;
  }
};

/// Whether the row has a known name for each of the two gene columns.
bool names_both_genes(const RowFields& row);

/// The first row is a header if it has known names, or text above a number. Without known names, the genes
/// are the first two columns that are not row numbers, identifiers or types of interaction. Throws InputError
/// if there are not two.
EdgeColumns find_edge_columns(const std::string& source, EdgeSample rows, const EdgeTableOptions& options);

}  // namespace tvnet
