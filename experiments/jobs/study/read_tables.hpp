#pragma once

#include <filesystem>
#include <string>

#include "experiments/io/table.hpp"
#include "experiments/jobs/study/summary.hpp"

namespace tvnet {

/// One of a study's tables, read back from its file.
class ResultTable {
 public:
  /// Throws InputError, as do the accessors for a missing column or a field that is no number.
  explicit ResultTable(const std::filesystem::path& file) : table_(read_table(file)) {}

  [[nodiscard]] const TextTable& table() const { return table_; }
  [[nodiscard]] std::size_t lines() const { return table_.rows.size(); }
  [[nodiscard]] bool has(const std::string& column) const { return table_.find_column(column).has_value(); }
  /// "NA" for an empty field too.
  [[nodiscard]] std::string text(std::size_t line, const std::string& column) const;
  /// NaN for NA.
  [[nodiscard]] double number(std::size_t line, const std::string& column) const;
  /// From the columns NAME and NAME_mcse, and NAME_count or else repetitions.
  [[nodiscard]] MeanEstimate estimate(std::size_t line, const std::string& name) const;
  /// Whether the field stands for the value, however a spreadsheet or pandas has spelled it since.
  [[nodiscard]] bool holds(std::size_t line, const std::string& column, const Value& value) const;

 private:
  TextTable table_;
};

/// The counts and means of summary.csv and, if an expectation needs them, the differences of comparisons.csv.
StudySummary read_study_summary(const std::filesystem::path& folder, const Design& design);

}  // namespace tvnet
