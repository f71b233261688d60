#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "analysis/scoring/regression.hpp"

namespace tvnet {

/// The metrics in a folder's repetitions.csv, if it has one.
class RepetitionScores {
 public:
  /// The cells of the columns scenario, method and setting.
  using RowName = std::tuple<std::string, std::string, std::string>;

  RepetitionScores() = default;
  RepetitionScores(const std::filesystem::path& folder, const std::vector<std::string>& metrics);

  /// The estimate, with the row's values if they have its mean. Otherwise the two tables are of different
  /// runs.
  [[nodiscard]] RunScores beside(MeanEstimate estimate, const RowName& row, const std::string& metric) const;

 private:
  std::map<RowName, std::map<std::string, std::vector<double>>> values_;
};

}  // namespace tvnet
