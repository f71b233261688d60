#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/report/study/study_report.hpp"

namespace tvnet {

/// A [[table]].
struct ChosenTable {
  std::string name;
  /// Positions in the report's rows.
  std::vector<int> rows;
  /// In the order of their columns.
  std::vector<std::string> metrics;
  /// By default, as many as each error needs.
  std::optional<int> decimals{};
};

/// That part of the summary. The best is marked among its own rows.
Sheet chosen_table(const StudyReport& report, const ChosenTable& wanted);

}  // namespace tvnet
