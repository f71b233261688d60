#include "experiments/io/table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/io/text/delimited_reader.hpp"
#include "experiments/io/text/number.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"
#include "model/base/suggest.hpp"
#include "model/base/text.hpp"

namespace tvnet {

std::optional<std::size_t> find_name(std::span<const std::string> names, std::string_view name) {
  if (const auto exact = std::ranges::find(names, name); exact != names.end()) return exact - names.begin();
  const std::string folded = fold_case(name);
  if (std::ranges::count(names, folded, fold_case) != 1) return std::nullopt;
  return std::ranges::find(names, folded, fold_case) - names.begin();
}

void refuse_column(std::string_view source, std::string_view name, std::span<const std::string> columns,
                   std::string_view advice) {
  throw InputError(fmt::format("{} has no column {} (it has {}){}{}", source, cite(name),
                               columns.empty() ? "none" : cite_some(columns, 12), advice,
                               did_you_mean(name, columns)));
}

std::optional<std::size_t> TextTable::find_column(std::string_view name) const {
  return find_name(header, name);
}

std::size_t TextTable::column(std::string_view name) const {
  const std::optional<std::size_t> found = find_column(name);
  if (!found) refuse_column(source, name, header);
  if (std::ranges::count(header, name) > 1) {
    throw InputError(fmt::format("{} has more than one column {}; rename all but one", source, cite(name)));
  }
  return *found;
}

double TextTable::number(std::size_t row, std::size_t column) const {
  const std::string& field = rows[row][column];
  if (!is_number(field)) {
    refuse_line(source, lines[row],
                fmt::format("{} in column {} is not a finite number", cite(field), cite(header[column])));
  }
  NumberReader numbers(source, separator);
  const double value = *numbers.read(field, lines[row]);
  numbers.check();
  return value;
}

TextTable read_table(const std::filesystem::path& path, const std::string& encoding,
                     std::string_view expected_column) {
  const std::string expected = fold_case(expected_column);
  DelimitedReader reader(path, encoding, [&](const RowFields& row) {
    return !expected.empty() && std::ranges::find(row, expected, fold_case) != row.end();
  });
  TextTable table;
  table.source = reader.source();
  table.separator = reader.separator();
  table.header.assign(reader.row().begin(), reader.row().end());
  table.header_line = reader.line();
  MemoryBudget budget(table.source);
  while (reader.next()) {
    if (table.rows.size() == max_dimension) {
      refuse_line(table.source, reader.line(),
                  fmt::format("the table may have at most {} rows", max_dimension));
    }
    budget.add_texts(reader.row().size() + 1, text_bytes(reader.row()));
    table.rows.emplace_back(reader.row().begin(), reader.row().end());
    table.lines.push_back(reader.line());
  }
  table.warnings = reader.warnings();
  return table;
}

}  // namespace tvnet
