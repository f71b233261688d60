#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "experiments/io/edge_columns.hpp"

namespace tvnet {

/// Which column of an edge table holds the values.
struct EdgeValueColumn {
  std::optional<std::size_t> position{};
  /// It says whether a row is an edge, in words or numbers.
  bool is_label = false;
  /// Neither the caller nor a usual name chose it.
  bool guessed = false;
  /// The columns that it might have been, had there been only one.
  std::vector<std::size_t> rivals{};
  /// In a reference, other columns of TRUE and FALSE or of 1 and 0, which may be the labels.
  std::vector<std::size_t> possible_labels{};
};

/// Follows the rules of EdgeTableOptions. Throws InputError if a column that is asked for is absent.
EdgeValueColumn find_edge_values(const std::string& source, EdgeSample rows, const EdgeColumns& columns,
                                 const EdgeTableOptions& options);

}  // namespace tvnet
