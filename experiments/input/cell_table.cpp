#include "experiments/input/cell_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "experiments/input/text/column_names.hpp"
#include "experiments/input/text/line_reader.hpp"
#include "experiments/input/text/number.hpp"
#include "experiments/input/text/words.hpp"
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

}  // namespace

CellTable::CellTable(const std::string& path, const std::string& time, const std::string& encoding)
    : table_(read_table(path, encoding, time)), time_column_(table_.column(time)) {
  if (table_.rows.empty()) throw InputError(fmt::format("{} has a header but no cells", path));
  if (table_.header.size() == 1) throw InputError(fmt::format("{} needs a column of cell names too", path));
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
  return name_column(names).matches;
}

std::string CellTable::examples() const {
  std::vector<std::string> names;
  names.reserve(table_.rows.size());
  for (const auto& row : table_.rows) names.push_back(row[time_column_ == 0 ? 1 : 0]);
  return cite_some(names);
}

CellTimes CellTable::join(RawData& data) const {
  const NameColumn names = name_column(data.cells);
  if (names.matches == 0) {
    throw InputError(fmt::format("no cell of the data ({}) is in {} ({}); cells are joined by name",
                                 cite_some(data.cells), source(), examples()));
  }
  std::unordered_map<std::string, std::size_t> cells;
  for (std::size_t cell = 0; cell < data.cells.size(); ++cell) {
    if (!cells.emplace(join_key(data.cells[cell], names.rewritten), cell).second) {
      throw InputError(
          fmt::format("the data has more than one cell named {}, so it cannot be joined to {}; give each "
                      "cell a name of its own",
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
