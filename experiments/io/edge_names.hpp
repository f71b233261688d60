#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "experiments/engine/files/csv.hpp"
#include "experiments/io/limits.hpp"

namespace tvnet {

/// Numbers the genes or the times of an edge table in order of first appearance.
class EdgeNameIndex {
 public:
  /// Each name that is looked up, and so each row, is charged to the budget.
  EdgeNameIndex(std::vector<std::string>& names, MemoryBudget& budget) : names_(&names), budget_(&budget) {}

  int operator()(std::string_view field) {
    const auto [place, added] =
        positions_.try_emplace(unguard_formula(field), static_cast<int>(names_->size()));
    // A row takes about as much as a string, and a new name is held twice, once in a node of the map.
    budget_->add_texts(added ? 5 : 1, added ? 2 * field.size() : 0);
    if (added) names_->push_back(place->first);
    return place->second;
  }

 private:
  std::vector<std::string>* names_;
  MemoryBudget* budget_;
  std::unordered_map<std::string, int> positions_;
};

}  // namespace tvnet
