#include "experiments/io/cell_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "analysis/checks/checks.hpp"
#include "experiments/io/text/column_names.hpp"
#include "experiments/io/text/line_reader.hpp"
#include "experiments/io/text/number.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

std::string join_key(std::string name, bool rewritten) {
  if (!rewritten) return name;
  std::ranges::replace_if(
      name, [](char c) { return std::string_view("-+:/#() ").find(c) != std::string_view::npos; }, '.');
  return fold_case(name.empty() || name[0] < '0' || name[0] > '9' ? name : "X" + name);
}

/// How strongly a header says that its column names the cells.
int name_likeness(std::string_view header) {
  if (is_one_of(header, column_names::cells)) return 2;
  return is_one_of(header, "id name") ? 1 : 0;
}

/// 2 for AAAC-2, or for R's AAAC.2; 0 if there is no such suffix.
int barcode_suffix(const std::string& cell) {
  const std::size_t joint = cell.find_last_of("-.");
  const std::string digits = joint == std::string::npos ? "" : cell.substr(joint + 1);
  return is_digits(digits) && digits.size() < 6 ? std::stoi(digits) : 0;
}

/// Its columns are called 1, 2, ... if it has no header. A lone row or column without one holds the times.
TextTable read_positional_table(const std::string& path, const std::string& time,
                                const std::string& encoding) {
  const bool numbered = is_digits(time);
  TextTable table = read_table(path, encoding, numbered ? "" : time);
  const bool is_list = table.header.size() == 1 || table.rows.empty();
  if (!numbered && (table.find_column(time) || !is_list)) return table;
  if (table.rows.empty()) {
    for (const std::string& field : table.header) table.rows.push_back({field});
    table.lines.assign(table.rows.size(), table.header_line);
  } else {
    table.rows.insert(table.rows.begin(), table.header);
    table.lines.insert(table.lines.begin(), table.header_line);
  }
  table.header.resize(table.rows[0].size());
  for (std::size_t column = 0; column < table.header.size(); ++column)
    table.header[column] = is_list ? time : std::to_string(column + 1);
  return table;
}

}  // namespace

CellTable::CellTable(const std::string& path, const std::string& time, const std::string& encoding,
                     bool by_position)
    : table_(by_position ? read_positional_table(path, time, encoding) : read_table(path, encoding, time)),
      by_position_(by_position),
      time_column_(table_.column(time)) {
  if (table_.rows.empty()) throw InputError(fmt::format("{} has a header but no cells", path));
  if (table_.header.size() == 1 && !by_position) {
    throw InputError(fmt::format(
        "{} needs a column of cell names too; if its rows are the cells in order, say <<by_position>>",
        path));
  }
  NumberReader numbers(path, table_.separator);
  for (std::size_t row = 0; row < table_.rows.size(); ++row) {
    numbers.read(table_.rows[row][time_column_], table_.lines[row]);
  }
  numbers.check();
}

CellTable::NameColumn CellTable::name_column(std::span<const std::string> names) const {
  NameColumn best;
  for (const bool rewritten : {false, true}) {
    std::unordered_map<std::string, std::size_t> last_seen_in;
    for (const std::string& name : names) last_seen_in.emplace(join_key(name, rewritten), time_column_);
    for (std::size_t column = 0; column < table_.header.size(); ++column) {
      if (column == time_column_) continue;
      std::size_t matches = 0;
      for (const auto& row : table_.rows) {
        const auto name = last_seen_in.find(join_key(row[column], rewritten));
        if (name != last_seen_in.end() && std::exchange(name->second, column) != column) ++matches;
      }
      // Where cells are numbered, the row numbers that R and pandas write match them as well as their names
      // do.
      const bool wins_tie = matches == best.matches && rewritten == best.rewritten &&
                            name_likeness(table_.header[column]) > name_likeness(table_.header[best.column]);
      if (matches > best.matches || wins_tie) best = {column, matches, rewritten};
    }
    if (best.matches == names.size()) break;
  }
  return best;
}

std::size_t CellTable::count_known(std::span<const std::string> names) const {
  const NameColumn found = name_column(names);
  if (found.matches == 0)
    return is_aggregation() ? std::ranges::count_if(rows_of(names), [](int row) { return row >= 0; }) : 0;
  std::unordered_set<std::string> known;
  for (const auto& row : table_.rows) known.insert(join_key(row[found.column], found.rewritten));
  return std::ranges::count_if(
      names, [&](const std::string& name) { return known.contains(join_key(name, found.rewritten)); });
}

std::string CellTable::examples() const {
  std::vector<std::string> names;
  names.reserve(table_.rows.size());
  for (const auto& row : table_.rows) names.push_back(row[time_column_ == 0 ? 1 : 0]);
  return cite_some(names);
}

CellTimes CellTable::join_by_position(RawData& data) const {
  if (rows() != data.cells.size()) {
    throw InputError(fmt::format("<<by_position>> needs a row for each of the data's {}, but {} has {}",
                                 count_of(data.cells.size(), "cell"), source(), rows()));
  }
  data.warnings.insert(data.warnings.end(), table_.warnings.begin(), table_.warnings.end());
  const NameColumn names = name_column(data.cells);
  CellTimes times;
  bool same_order = true;
  for (std::size_t row = 0; row < rows(); ++row) {
    times.emplace_back(table_.rows[row][time_column_]);
    same_order = same_order && join_key(table_.rows[row][names.column], names.rewritten) ==
                                   join_key(data.cells[row], names.rewritten);
  }
  if (names.matches == rows() && !same_order) {
    data.warnings.push_back(fmt::format(
        "{} names the cells of the data in another order; to join by name, leave out <<by_position>>.",
        source()));
  }
  return times;
}

bool CellTable::is_aggregation() const {
  return std::ranges::any_of(table_.header, [](const std::string& name) {
    return is_one_of(name, "moleculeh5 sampleouts gexmoleculeinfo");
  });
}

std::vector<int> CellTable::rows_of(std::span<const std::string> cells,
                                    const std::function<void(const std::string&, int, int)>& again) const {
  if (by_position_) return first_numbers(static_cast<int>(rows()));
  const NameColumn names = name_column(cells);
  std::unordered_map<std::string, int> by_name;
  for (int row = 0; row < std::ssize(table_.rows) && names.matches > 0; ++row) {
    const std::string& name = table_.rows[row][names.column];
    const auto [first, added] = by_name.try_emplace(join_key(name, names.rewritten), row);
    if (!added && again) again(name, first->second, row);
  }
  std::vector<int> found;
  for (const std::string& cell : cells) {
    const auto named = by_name.find(join_key(cell, names.rewritten));
    const int suffix = names.matches == 0 ? barcode_suffix(cell) : 0;
    found.push_back(named != by_name.end()                ? named->second
                    : std::cmp_less_equal(suffix, rows()) ? suffix - 1
                                                          : -1);
  }
  return found;
}

std::vector<std::string> CellTable::fields_of(std::size_t column, std::span<const int> rows) const {
  std::vector<std::string> fields;
  fields.reserve(rows.size());
  for (const int row : rows) fields.push_back(row < 0 ? "" : table_.rows[row][column]);
  return fields;
}

std::vector<std::string> CellTable::column(const std::string& name,
                                           std::span<const std::string> cells) const {
  const std::size_t position = table_.column(name);
  return fields_of(position, rows_of(cells, [&](const std::string& cell, int first, int row) {
                     if (table_.rows[first][position] == table_.rows[row][position]) return;
                     refuse_line(
                         source(), table_.lines[row],
                         fmt::format("cell {} is listed again, with another {}", cite(cell), cite(name)));
                   }));
}

void CellTable::add_columns_to_check(RawData& data) const {
  const auto position = [&](const std::string& name) -> std::size_t {
    return std::ranges::find(header(), name) - header().begin();
  };
  const std::vector<int> top = first_numbers(static_cast<int>(std::min<std::size_t>(rows(), 1000)));
  const auto holds_labels = [&](const std::string& name) {
    const std::vector<std::string> fields = fields_of(position(name), top);
    return !std::ranges::all_of(fields, [](const std::string& field) {
      return parse_number(field).has_value();
    }) && (is_aggregation() || !all_differ(fields));
  };
  const std::vector<std::string> names = columns_to_check(header(), holds_labels);
  const std::vector<int> own = names.empty() ? std::vector<int>() : rows_of(data.cells);
  for (const std::string& name : names) data.cell_columns.try_emplace(name, fields_of(position(name), own));
}

CellTimes CellTable::join(RawData& data) const {
  if (by_position_) return join_by_position(data);
  const NameColumn names = name_column(data.cells);
  if (names.matches == 0) {
    const std::vector<int> own = rows_of(data.cells);
    const auto stray = std::ranges::find(own, -1);
    if (is_aggregation() && stray != own.end()) {
      throw InputError(fmt::format("{} has {}, so each barcode must end in one of -1 to -{}; {} does not",
                                   source(), count_of(rows(), "sample"), rows(),
                                   cite(data.cells[stray - own.begin()])));
    }
    if (is_aggregation()) {
      data.warnings.insert(data.warnings.end(), table_.warnings.begin(), table_.warnings.end());
      const std::vector<std::string> times = fields_of(time_column_, own);
      return {times.begin(), times.end()};
    }
    throw InputError(fmt::format(
        "no cell of the data ({}) is in {} ({}); cells are joined by name, unless you say <<by_position>>{}",
        cite_some(data.cells), source(), examples(),
        stray == own.end() && rows() < own.size() ? ". If the suffix -N of a barcode stands for row N, add "
                                                    "the times to Cell Ranger's aggregation.csv and give that"
                                                  : ""));
  }
  std::unordered_map<std::string, std::size_t> cells;
  for (std::size_t cell = 0; cell < data.cells.size(); ++cell) {
    if (!cells.emplace(join_key(data.cells[cell], names.rewritten), cell).second) {
      throw InputError(
          fmt::format("the data has more than one cell named {}, so it cannot be joined to {}; give each "
                      "cell a name of its own, or say <<by_position>>",
                      cite(data.cells[cell]), source()));
    }
  }

  CellTimes times(data.cells.size());
  std::vector<std::string> only_in_table;
  std::vector<std::string> repeated;
  for (std::size_t row = 0; row < table_.rows.size(); ++row) {
    const std::string& name = table_.rows[row][names.column];
    const std::string& time = table_.rows[row][time_column_];
    const auto cell = cells.find(join_key(name, names.rewritten));
    if (cell == cells.end()) {
      only_in_table.push_back(name);
    } else if (auto& known = times[cell->second]; !known) {
      known = time;
    } else if (*known == time) {
      repeated.push_back(name);
    } else {
      refuse_line(source(), table_.lines[row],
                  fmt::format("cell {} is listed again, with time {} after {}", cite(name), cite(time),
                              cite(*known)));
    }
  }
  if (const auto cell = cells.find(join_key(table_.header[names.column], names.rewritten));
      cell != cells.end() && !times[cell->second] && !table_.header[names.column].empty()) {
    refuse_line(source(), table_.header_line,
                fmt::format("the header is missing, as {} is a cell; add one, such as cell,time",
                            cite(table_.header[names.column])));
  }
  std::vector<std::string> only_in_data;
  for (std::size_t cell = 0; cell < times.size(); ++cell) {
    if (!times[cell]) only_in_data.push_back(data.cells[cell]);
  }

  data.warnings.insert(data.warnings.end(), table_.warnings.begin(), table_.warnings.end());
  if (names.rewritten) {
    data.warnings.push_back(
        fmt::format("Cell names match those of {} only in another letter case, or as R rewrites them (A-1 as "
                    "A.1), and were joined so.",
                    source()));
  }
  warn_of(data.warnings, "Left out", only_in_data, "cell",
          fmt::format("of the data missing from {}", source()));
  warn_of(data.warnings, "Ignored", only_in_table, "cell",
          fmt::format("of {} missing from the data", source()));
  warn_of(data.warnings, "Ignored", repeated, "repeated row", fmt::format("of {}", source()));
  return times;
}

}  // namespace tvnet
