#pragma once

#include <string>
#include <vector>

#include "experiments/io/grouping.hpp"

namespace tvnet {

/// Time labels as a tree, each after its parent.
struct GroupTree {
  std::vector<std::string> labels;
  /// Positions in `labels`, and -1 for a root.
  std::vector<int> parents;
};

/// Reads the value of --tree: steps such as "a>b,b>c>d", or the name of a file with such steps or with a
/// parent and its child on each line. Throws InputError for a loop and for a label with two parents.
GroupTree read_group_tree(const std::string& text, const std::string& encoding);

/// Puts groups that are in the tree's order on it. Their times are those of the labels if these rise along
/// every step, and otherwise their depths.
void put_on_tree(Grouping& grouping, const GroupTree& tree);

}  // namespace tvnet
