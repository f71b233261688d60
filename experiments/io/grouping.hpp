#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "experiments/io/cell_table.hpp"
#include "experiments/io/input_options.hpp"
#include "model/data/time_groups.hpp"

namespace tvnet {

struct Grouping {
  /// By cell of the file; -1 for one that is left out.
  std::vector<int> group_of_cell;
  TimeGroups groups;
  std::vector<std::string> labels;
  /// The times are 1, 2, ..., as the labels give none that rise.
  bool times_are_ranks = false;
  /// On a tree, the name of the branch that leads to each group. Otherwise empty.
  std::vector<std::string> branches{};

  /// The positions in the file of the cells in use, sorted by group.
  [[nodiscard]] std::vector<int> sorted_cells() const;
};

/// One spelling for each number, so that 12, 12.0 and 1.2e1 are one label in any format.
std::string canonical_label(std::string_view text);

using CellsByLabel = std::map<std::string, std::vector<int>>;
std::vector<std::string> labels_of(const CellsByLabel& cells);
/// A list of labels is cut at every comma. This joins the pieces of each label that has commas in it.
std::vector<std::string> rejoin_labels(const std::vector<std::string>& pieces, const CellsByLabel& cells);

/// As `TimeGroups::parents` has them: none if each group follows the one before it.
std::vector<int> unless_a_chain(std::vector<int> parents);

/// Sorts cells into time groups by `options.order`, by `options.bins`, by the order that the file stores, or
/// by the numbers in their labels, and warns of those that it leaves out. Throws InputError where the order
/// is not known.
Grouping group_cells(const CellTimes& times, const InputOptions& options, RawData& data);

}  // namespace tvnet
