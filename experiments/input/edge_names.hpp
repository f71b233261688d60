#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "experiments/engine/files/csv.hpp"

namespace tvnet {

/// Numbers the genes or the times of an edge table in order of first appearance.
class EdgeNameIndex {
 public:
  explicit EdgeNameIndex(std::vector<std::string>& names) : names_(&names) {}

  int operator()(std::string_view field) {
    const auto [place, added] =
        positions_.try_emplace(unguard_formula(field), static_cast<int>(names_->size()));
    if (added) names_->push_back(place->first);
    return place->second;
  }

 private:
  std::vector<std::string>* names_;
  std::unordered_map<std::string, int> positions_;
};

}  // namespace tvnet
