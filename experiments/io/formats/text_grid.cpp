#include "experiments/io/formats/text_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <span>

#include "experiments/io/formats/header_times.hpp"
#include "experiments/io/formats/row_names.hpp"
#include "experiments/io/raw_data.hpp"
#include "experiments/io/table.hpp"
#include "experiments/io/text/column_names.hpp"
#include "experiments/io/text/delimited_reader.hpp"
#include "experiments/io/text/number.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"
#include "model/base/suggest.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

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
        reader_(options.data, options.encoding, {}, max_matrix_line_bytes),
        numbers_(options.data, reader_.separator()),
        budget_(options.data),
        header_(reader_.row().begin(), reader_.row().end()),
        columns_(header_.size()),
        unused_ignores_(options.ignore.begin(), options.ignore.end()) {}

  TextGrid read() {
    grid_.has_header = !options_.no_header && (options_.gene_names_file.empty() || header_[0].empty() ||
                                               !std::ranges::all_of(header_, [](const std::string& field) {
                                                 return parse_number(field).has_value();
                                               }));
    if (!grid_.has_header) {
      for (std::size_t column = 0; column < header_.size(); ++column)
        header_[column] = std::to_string(column + 1);
    }
    bool more = !grid_.has_header || reader_.next();
    if (!more && reader_.series().found()) {
      throw InputError(
          fmt::format("{} is a series matrix without values, as is usual for sequencing; get them "
                      "from the supplementary files of the series",
                      options_.data));
    }
    assign_columns();
    if (more && options_.cells.empty() && !options_.time.empty()) find_times_in_header(reader_.row()[0]);
    if (reader_.series().found()) read_series_notes();
    for (; more; more = reader_.next()) {
      if (!takes_row_aside(reader_.row())) read_row(reader_.row());
    }
    numbers_.check();
    if (lines_.empty())
      throw InputError(fmt::format("{} has no row of numbers below its header", options_.data));
    grid_.warnings = reader_.warnings();
    name_rows();
    keep_numeric_columns();
    if (times_in_header_) settle_header_times(grid_, options_);
    warn_of(grid_.warnings, "Left out", text_rows_, "row",
            fmt::format("of text or totals in {}", options_.data));
    if (!unused_ignores_.empty()) {
      const std::string& name = *unused_ignores_.begin();
      throw InputError(fmt::format("<<ignore>> {}: {} has no such row or column{}", cite(name), options_.data,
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

  [[nodiscard]] bool is_covariate(std::string_view name) const {
    return std::ranges::find(options_.covariates, name) != options_.covariates.end();
  }

  /// With a cell table, a gene must not be lost to a time column whose name differs from it only in case.
  [[nodiscard]] bool is_time(std::string_view name) const {
    if (options_.by_position && is_digits(options_.time)) return false;
    if (options_.time.empty() || name.size() != options_.time.size()) return false;
    return options_.cells.empty() ? fold_case(name) == fold_case(options_.time) : name == options_.time;
  }

  void assign_columns() {
    for (std::size_t column = 0; column < header_.size(); ++column) {
      columns_[column].set_aside = is_ignored(header_[column]);
      if (!is_covariate(header_[column]) || is_time(header_[column])) continue;
      columns_[column].set_aside = true;
      if (!covariate_columns_.emplace(header_[column], column).second)
        throw InputError(fmt::format("{} has more than one column {}", options_.data, cite(header_[column])));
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

  /// Takes the times from the header, if that is where they are.
  void find_times_in_header(std::string_view first_name) {
    const bool in_corner = time_column_ == 0 && grid_.has_header &&
                           header_holds_times(std::span(header_).subspan(1), first_name, options_);
    if (!in_corner && (time_column_ || options_.time != "header")) return;
    if (time_column_) columns_[0].set_aside = false;
    time_column_.reset();
    time_row_ = header_;
    times_in_header_ = true;
    for (const std::string& field : header_) numbers_.read(field, header_line_);
  }

  /// Takes the time and the covariates that are no columns from what GEO's notes say of each sample.
  void read_series_notes() {
    const auto notes = reader_.series().of_samples(reader_.separator());
    std::vector<std::string> names;
    names.reserve(notes.size());
    for (const auto& [name, values] : notes) names.push_back(name);
    const auto row_of = [&](const std::string& name, std::string_view advice) {
      const auto found = find_name(names, name);
      if (!found) refuse_column(options_.data, name, names, advice);
      std::vector<std::string> row = notes.at(names[*found]);
      row.insert(row.begin(), "");
      row.resize(header_.size());
      return row;
    };
    if (options_.cells.empty() && !options_.time.empty() && !time_column_ && !time_row_)
      time_row_ = row_of(options_.time, "; or give the times as <<cells>>");
    for (const std::string& name : options_.covariates) {
      if (find_name(names, name)) covariate_rows_[name] = row_of(name, "");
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
    if (covariate_columns_.empty() && is_covariate(row[0])) {
      if (!covariate_rows_.try_emplace(std::string(row[0]), row.begin(), row.end()).second)
        refuse_line(options_.data, reader_.line(), fmt::format("a second row {}", cite(row[0])));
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
      const std::string& name = text_rows_.emplace_back(row[0]);
      constexpr std::size_t most_kept = 20;
      if (text_rows_.size() <= most_kept && !is_covariate(name))
        covariate_rows_.try_emplace(name, row.begin(), row.end());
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
      budget_.add_texts(lines_.size() + 1 - columns_[position].fields.size(), row[position].size());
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
    budget_.add_values(entries_.size());
    for (const auto& [name, position] : covariate_columns_)
      grid_.row_covariates[name].emplace_back(row[position]);
    grid_.values.push_back(entries_);
    lines_.push_back(reader_.line());
  }

  /// The first column, unless it holds row numbers or values: then a column of text that can be names, if
  /// any.
  [[nodiscard]] std::optional<std::size_t> find_name_column() const {
    const GridColumn& first = columns_[0];
    if (options_.first_column == "names") return 0;
    if (!first.set_aside && options_.first_column.empty() &&
        (first.text_row || is_one_of(header_[0], column_names::cells) ||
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
    if (!options_.first_column.empty()) return options_.first_column == "values";
    if (!grid_.has_header) return true;
    if (times_in_header_) return false;
    if (header_[0].empty() || heads_names(header_[0])) return false;
    const std::vector<std::string>& fields = columns_[0].fields;
    if (!std::ranges::all_of(fields,
                             [](const std::string& field) { return field.empty() || is_digits(field); }))
      return true;
    if (name_column_) return !counts_rows(fields);
    return (time_column_ || options_.by_position) && (!all_differ(fields) || first_column_has_counts());
  }

  /// Whole numbers that all differ are a gene's if nothing marks them as names, and the rest are counts too.
  [[nodiscard]] bool first_column_has_counts() const {
    if ((!options_.cells.empty() && !options_.by_position) || heads_identifiers(header_[0]) ||
        are_serial_numbers(columns_[0].fields)) {
      return false;
    }
    const auto is_whole = [](const MatrixEntry& entry) { return !(std::floor(entry.value) < entry.value); };
    return std::ranges::all_of(grid_.values,
                               [&](const auto& row) { return std::ranges::all_of(row, is_whole); });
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
    warn_of_first_column();
    if (time_column_) {
      grid_.row_times = columns_[*time_column_].fields;
      grid_.time_header = header_[*time_column_];
    }
    if (name_column_) {
      columns_[*name_column_].set_aside = true;
      grid_.corner = header_[*name_column_];
      grid_.rows = std::move(columns_[*name_column_].fields);
    }
    for (std::size_t row = grid_.rows.size(); row < lines_.size(); ++row)
      grid_.rows.push_back(std::to_string(row + 1));
  }

  /// Whole numbers that all differ could be either.
  void warn_of_first_column() {
    const GridColumn& first = columns_[0];
    if (!options_.first_column.empty() || !grid_.has_header || times_in_header_ || first.set_aside ||
        first.text_row || header_[0].empty() || heads_names(header_[0])) {
      return;
    }
    const bool names = name_column_ == 0;
    if (!names &&
        (name_column_ || !std::ranges::all_of(first.fields, is_digits) || !all_differ(first.fields)))
      return;
    grid_.warnings.push_back(
        fmt::format("The first column of {0}, {1}, was read as {2} and not as {3}; if that is wrong, say "
                    "<<first_column>> {3}.",
                    options_.data, cite(header_[0]), names ? "names" : "values", names ? "values" : "names"));
  }

  void keep_numeric_columns() {
    std::vector<std::int32_t> positions(columns_.size(), -1);
    std::vector<std::string> without_numbers;
    if (time_row_) grid_.column_times.emplace();
    for (std::size_t position = 0; position < columns_.size(); ++position) {
      GridColumn& column = columns_[position];
      if (column.set_aside || (header_[position].empty() && !column.has_value && !column.text_row)) continue;
      if (column.text_row && column.has_number && (position > 0 || options_.gene_names.empty()))
        refuse_text(position);
      if (column.text_row) {
        without_numbers.push_back(header_[position]);
        column.fields.resize(lines_.size());
        grid_.text_columns.emplace_back(header_[position], std::move(column.fields));
        continue;
      }
      positions[position] = static_cast<std::int32_t>(grid_.columns.size());
      grid_.columns.push_back(header_[position]);
      if (time_row_) grid_.column_times->push_back((*time_row_)[position]);
      for (const auto& [name, row] : covariate_rows_) grid_.column_covariates[name].push_back(row[position]);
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
                            "the column in <<ignore>>",
                            cite(columns_[position].fields[row]), cite(header_[position])));
  }

  const InputOptions& options_;
  DelimitedReader reader_;
  NumberReader numbers_;
  MemoryBudget budget_;
  std::vector<std::string> header_;
  std::vector<GridColumn> columns_;
  std::set<std::string> unused_ignores_;
  std::optional<std::size_t> time_column_;
  std::optional<std::size_t> name_column_;
  std::optional<std::vector<std::string>> time_row_;
  bool times_in_header_ = false;
  int header_line_ = reader_.line();
  std::map<std::string, std::size_t> covariate_columns_;
  std::map<std::string, std::vector<std::string>> covariate_rows_;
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
