#include "experiments/jobs/study/row_table.hpp"

#include <algorithm>

namespace tvnet {
namespace {

std::vector<std::string> row_table_header(const Design& design, const std::vector<std::string>& columns) {
  std::vector<std::string> header{"scenario", "method", "setting"};
  std::ranges::move(parameter_columns(design), std::back_inserter(header));
  std::ranges::copy(columns, std::back_inserter(header));
  return header;
}

}  // namespace

std::string cell_text(const Value& value) {
  if (const auto* number = std::get_if<double>(&value)) return format_number(*number + 0.0);
  return std::holds_alternative<std::monostate>(value) ? "NA" : to_text(value);
}

std::vector<std::string> parameter_columns(const Design& design) {
  std::vector<std::string> keys = scenario_keys(design);
  std::ranges::move(method_keys(design), std::back_inserter(keys));
  return keys;
}

Value setting_value(const Design::Method& method) {
  return method.setting.empty() ? Value() : Value(method.setting);
}

RowTable::RowTable(const std::filesystem::path& file, const Design& design,
                   const std::vector<std::string>& columns)
    : writer_(file, row_table_header(design, columns)) {
  const std::vector<std::string> keys = parameter_columns(design);
  for (const Design::Row& row : design.rows) {
    const Design::Method& method = design.methods[row.method];
    std::vector<std::string> cells{std::to_string(row.scenario + 1), method.name,
                                   cell_text(setting_value(method))};
    for (const std::string& key : keys) cells.push_back(cell_text(row_value(design, row, key)));
    cells_.push_back(std::move(cells));
  }
}

CsvWriter& RowTable::line(int row) {
  for (const std::string& cell : cells_[row]) writer_.text(cell);
  return writer_;
}

}  // namespace tvnet
