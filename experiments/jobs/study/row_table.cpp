#include "experiments/jobs/study/row_table.hpp"

#include <algorithm>

namespace tvnet {
namespace {

std::vector<std::string> row_table_header(const Design& design, const std::vector<std::string>& columns) {
  std::vector<std::string> header{"scenario", "method", "setting"};
  const std::vector<std::string> keys = parameter_columns(design);
  for (const std::string& key : keys) {
    std::string name = key;
    // A parameter of the user's own gives way to a column of results.
    while (std::ranges::count(columns, name) + std::ranges::count(header, name) > 0 ||
           (name != key && std::ranges::count(keys, name) > 0))
      name.insert(0, "parameter_");
    header.push_back(std::move(name));
  }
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
    writer_.integer(row.scenario + 1).text(method.name).text(cell_text(setting_value(method)));
    for (const std::string& key : keys) writer_.text(cell_text(row_value(design, row, key)));
    starts_.push_back(writer_.take_start());
  }
}

}  // namespace tvnet
