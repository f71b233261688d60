#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "experiments/engine/files/csv.hpp"
#include "experiments/jobs/study/config/design.hpp"

namespace tvnet {

/// A parameter's value as a result table spells it, before quoting: NA when it is not set.
std::string cell_text(const Value& value);

/// A result table whose lines start by naming a row of the design: scenario, method, setting, and a column
/// for each parameter.
class RowTable {
 public:
  RowTable(const std::filesystem::path& file, const Design& design, const std::vector<std::string>& columns);

  /// The caller adds the other columns and ends the line.
  CsvWriter& line(int row) { return writer_.start(starts_[row]); }
  void commit() { writer_.commit(); }

 private:
  std::vector<CsvWriter::Start> starts_;
  CsvWriter writer_;
};

/// The data's parameters, then the methods'.
std::vector<std::string> parameter_columns(const Design& design);

/// The setting's label, or not set.
Value setting_value(const Design::Method& method);

}  // namespace tvnet
