#include "experiments/input/formats/text_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "experiments/engine/files/suggest.hpp"
#include "experiments/input/raw_data.hpp"
#include "experiments/input/table.hpp"
#include "experiments/input/text/column_names.hpp"
#include "experiments/input/text/delimited_reader.hpp"
#include "experiments/input/text/number.hpp"
#include "experiments/input/text/words.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

bool heads_names(std::string_view header) {
  return is_one_of(header, column_names::genes) || is_one_of(header, column_names::cells) ||
         is_one_of(header, column_names::any_names);
}

bool all_differ(const std::vector<std::string>& fields) {
  return std::set<std::string_view>(fields.begin(), fields.end()).size() == fields.size();
}

bool is_digits(const std::string& field) {
  return field.find_first_not_of("0123456789") == std::string::npos;
}

bool counts_rows(const std::vector<std::string>& fields) {
  std::size_t number = fields[0] == "0" ? 0 : 1;
  return std::ranges::all_of(fields,
                             [&](const std::string& field) { return field == std::to_string(number++); });
}

struct GridColumn {
  /// Not read as numbers: it is ignored, or holds the names or the times.
  bool set_aside = false;
  bool has_number = false;
  /// Has a field that is not empty.
  bool has_value = false;
  /// The first row with text.
  std::optional<std::size_t> text_row;
  /// By row. Numbers are kept only in the first column and in those of names and times.
  std::vector<std::string> fields;
};

class GridReader {
 public:
  explicit GridReader(const InputOptions& options)
      : options_(options),
        reader_(options.data, options.encoding),
        numbers_(options.data, reader_.separator()),
        header_(reader_.row().begin(), reader_.row().end()),
        columns_(header_.size()),
        unused_ignores_(options.ignore.begin(), options.ignore.end()) {}

  TextGrid read() {
    assign_columns();
    while (reader_.next()) {
      if (!takes_row_aside(reader_.row())) read_row(reader_.row());
    }
    numbers_.check();
    if (lines_.empty())
      throw InputError(fmt::format("{} has no row of numbers below its header", options_.data));
    grid_.warnings = reader_.warnings();
    name_rows();
    keep_numeric_columns();
    warn_of(grid_.warnings, "Left out", text_rows_, "row",
            fmt::format("of text or totals in {}", options_.data));
    if (!unused_ignores_.empty()) {
      const std::string& name = *unused_ignores_.begin();
      throw InputError(fmt::format("--ignore {}: {} has no such row or column{}", cite(name), options_.data,
                                   did_you_mean(name, header_)));
    }
    grid_.header = std::move(header_);
    return std::move(grid_);
  }

 private:
  bool is_ignored(std::string_view name) {
    if (std::ranges::find(options_.ignore, name) == options_.ignore.end()) return false;
    unused_ignores_.erase(std::string(name));
    return true;
  }

  /// With a cell table, a gene must not be lost to a time column whose name differs from it only in case.
  [[nodiscard]] bool is_time(std::string_view name) const {
    if (options_.time.empty() || name.size() != options_.time.size()) return false;
    return options_.cells.empty() ? fold_case(name) == fold_case(options_.time) : name == options_.time;
  }

  void assign_columns() {
    for (std::size_t column = 0; column < header_.size(); ++column) {
      columns_[column].set_aside = is_ignored(header_[column]);
    }
    if (const auto time = find_name(header_, options_.time); time && is_time(header_[*time])) {
      if (std::ranges::count(header_, options_.time) > 1) {
        throw InputError(fmt::format("{} has more than one column {}", options_.data, cite(options_.time)));
      }
      time_column_ = time;
    }
    if (!options_.gene_names.empty()) {
      name_column_ = find_name(header_, options_.gene_names);
      if (!name_column_) refuse_column(options_.data, options_.gene_names, header_);
    }
    for (const auto column : {time_column_, name_column_}) {
      if (column) columns_[*column].set_aside = true;
    }
  }

  bool takes_row_aside(const RowFields& row) {
    if (time_column_ == 0) return false;
    if (!time_column_ && is_time(row[0]) && (!time_row_ || row[0] == options_.time)) {
      if (time_row_)
        refuse_line(options_.data, reader_.line(), fmt::format("a second row of times, {}", cite(row[0])));
      time_row_.emplace(row.begin(), row.end());
      for (const std::string_view field : row) numbers_.read(field, reader_.line());
      return true;
    }
    if (row[0].size() == 5 && fold_case(row[0]) == "total") {
      text_rows_.emplace_back(row[0]);
      return true;
    }
    return is_ignored(row[0]) || (name_column_ && is_ignored(row[*name_column_]));
  }

  void read_row(const RowFields& row) {
    entries_.clear();
    text_columns_.clear();
    bool has_number = false;
    bool has_new_text = false;
    for (std::size_t position = 0; position < row.size(); ++position) {
      GridColumn& column = columns_[position];
      if (column.set_aside) continue;
      const auto value = position == 0 ? parse_number(row[0]) : numbers_.read(row[position], reader_.line());
      if (!value) {
        text_columns_.push_back(position);
        has_new_text = has_new_text || (position > 0 && !column.text_row);
        continue;
      }
      if (*value != 0) add_entry(entries_, position, *value);
      if (!row[position].empty()) column.has_value = true;
      if (std::isnan(*value)) continue;
      column.has_number = true;
      has_number = has_number || position > 0;
    }
    if (has_new_text && !has_number) {
      text_rows_.emplace_back(row[0]);
    } else {
      keep_row(row);
    }
  }

  void keep_row(const RowFields& row) {
    if (lines_.size() == max_dimension) {
      refuse_line(options_.data, reader_.line(),
                  fmt::format("a matrix may have at most {} rows", max_dimension));
    }
    const auto keep_field = [&](std::size_t position) {
      columns_[position].fields.resize(lines_.size() + 1);
      columns_[position].fields.back() = row[position];
    };
    for (const std::size_t position : text_columns_) {
      if (!columns_[position].text_row) columns_[position].text_row = lines_.size();
      keep_field(position);
    }
    keep_field(0);
    if (time_column_) {
      keep_field(*time_column_);
      numbers_.read(row[*time_column_], reader_.line());
    }
    if (name_column_) keep_field(*name_column_);
    grid_.values.push_back(entries_);
    lines_.push_back(reader_.line());
  }

  /// The first column, unless it holds row numbers or values: then a column of text that can be names, if
  /// any.
  [[nodiscard]] std::optional<std::size_t> find_name_column() const {
    const GridColumn& first = columns_[0];
    if (!first.set_aside && (first.text_row || is_one_of(header_[0], column_names::cells) ||
                             is_one_of(header_[0], column_names::genes))) {
      return 0;
    }
    for (std::size_t position = 1; position < columns_.size(); ++position) {
      const GridColumn& column = columns_[position];
      if (column.set_aside || !column.text_row || column.fields.size() < lines_.size()) continue;
      if (heads_names(header_[position]) || (!column.has_number && all_differ(column.fields)))
        return position;
    }
    return first.set_aside || first_column_has_values() ? std::nullopt : std::optional<std::size_t>(0);
  }

  /// Numbers under a name of their own are values, unless they count the rows or may be their only names.
  [[nodiscard]] bool first_column_has_values() const {
    if (header_[0].empty() || heads_names(header_[0])) return false;
    const std::vector<std::string>& fields = columns_[0].fields;
    if (!std::ranges::all_of(fields, is_digits)) return true;
    return name_column_ ? !counts_rows(fields) : time_column_ && !all_differ(fields);
  }

  void name_rows() {
    if (!name_column_) name_column_ = find_name_column();
    if (name_column_ != 0 && !columns_[0].set_aside && !columns_[0].text_row && !first_column_has_values()) {
      columns_[0].set_aside = true;
      if (!header_[0].empty()) {
        grid_.warnings.push_back(
            fmt::format("Left out the row numbers in column {} of {}.", cite(header_[0]), options_.data));
      }
    }
    if (name_column_ == 0 && !columns_[0].text_row && !header_[0].empty() && !heads_names(header_[0])) {
      grid_.warnings.push_back(fmt::format("The first column of {}, {}, was read as names and not as values.",
                                           options_.data, cite(header_[0])));
    }
    if (time_column_) grid_.row_times = columns_[*time_column_].fields;
    if (name_column_) {
      columns_[*name_column_].set_aside = true;
      grid_.corner = header_[*name_column_];
      grid_.rows = std::move(columns_[*name_column_].fields);
    }
    for (std::size_t row = grid_.rows.size(); row < lines_.size(); ++row)
      grid_.rows.push_back(std::to_string(row + 1));
  }

  void keep_numeric_columns() {
    std::vector<std::int32_t> positions(columns_.size(), -1);
    std::vector<std::string> without_numbers;
    if (time_row_) grid_.column_times.emplace();
    for (std::size_t position = 0; position < columns_.size(); ++position) {
      const GridColumn& column = columns_[position];
      if (column.set_aside || (header_[position].empty() && !column.has_value && !column.text_row)) continue;
      if (column.text_row && column.has_number && (position > 0 || options_.gene_names.empty()))
        refuse_text(position);
      if (column.text_row) {
        without_numbers.push_back(header_[position]);
        continue;
      }
      positions[position] = static_cast<std::int32_t>(grid_.columns.size());
      grid_.columns.push_back(header_[position]);
      if (time_row_) grid_.column_times->push_back((*time_row_)[position]);
    }
    if (grid_.columns.empty()) {
      throw InputError(
          fmt::format("{} has no column of numbers; its header is {}", options_.data, cite_some(header_)));
    }
    for (auto& row : grid_.values) {
      for (MatrixEntry& entry : row) entry.index = positions[entry.index];
      std::erase_if(row, [](const MatrixEntry& entry) { return entry.index < 0; });
    }
    warn_of(grid_.warnings, "Left out", without_numbers, "column",
            fmt::format("of text in {}", options_.data));
  }

  [[noreturn]] void refuse_text(std::size_t position) const {
    const std::size_t row = *columns_[position].text_row;
    refuse_line(options_.data, lines_[row],
                fmt::format("{} in column {} is not a number; correct it, write NA if it is missing, or name "
                            "the column in --ignore",
                            cite(columns_[position].fields[row]), cite(header_[position])));
  }

  const InputOptions& options_;
  DelimitedReader reader_;
  NumberReader numbers_;
  std::vector<std::string> header_;
  std::vector<GridColumn> columns_;
  std::set<std::string> unused_ignores_;
  std::optional<std::size_t> time_column_;
  std::optional<std::size_t> name_column_;
  std::optional<std::vector<std::string>> time_row_;
  std::vector<std::string> text_rows_;
  /// Of each row that is kept.
  std::vector<int> lines_;
  /// Of the row that is being read.
  std::vector<MatrixEntry> entries_;
  std::vector<std::size_t> text_columns_;
  TextGrid grid_;
};

}  // namespace

TextGrid read_text_grid(const InputOptions& options) { return GridReader(options).read(); }

}  // namespace tvnet
