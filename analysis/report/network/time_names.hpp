#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "model/data/time_groups.hpp"

namespace tvnet {

/// What pages and figures call a time group. The examples are for a bin, and for a group on a tree.
struct TimeName {
  /// As in the tables: "3", "left".
  std::string label;
  /// In a sentence: "bin 3 (minutes ≈ 452)", "left".
  std::string name;
  /// Over a panel: "Bin 3 (minutes ≈ 452)", "left (from stem)".
  std::string title;
  /// On an axis: "452", "left".
  std::string tick;
  /// -1 for none.
  int parent = -1;
  int cells = 0;
};

struct TimeNames {
  /// The user's word for time, such as "minutes" or "condition".
  std::string column{};
  /// What the ticks are.
  std::string axis{};
  std::vector<TimeName> times{};

  [[nodiscard]] std::vector<std::string> in_sentences() const;
};

/// Bins have only numbers for labels, so they are also named by the mean time of their cells.
TimeNames name_times(const std::vector<std::string>& labels, const TimeGroups& groups,
                     const std::string& column, bool are_bins);

/// The members that every page's data start with.
nlohmann::json times_json(const TimeNames& names);

}  // namespace tvnet
