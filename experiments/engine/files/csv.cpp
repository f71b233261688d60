#include "experiments/engine/files/csv.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <iterator>
#include <stdexcept>

#include "model/base/decimal.hpp"

namespace tvnet {
namespace {

constexpr int max_significant_digits = 17;

template <typename... Format>
std::string format_double(double value, Format... format) {
  if (std::isnan(value)) return "NA";
  if (std::isinf(value)) return value > 0 ? "Inf" : "-Inf";
  if (value == 0) return "0";
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value, format...).ptr};
}

bool is_signed_decimal(std::string_view text) {
  const std::string_view digits = text.substr(1);
  if (digits.empty() || digits.find_first_of("0123456789.") != 0) return false;
  double ignored = 0;
  return read_decimal(digits.data(), digits.data() + digits.size(), ignored).ptr ==
         digits.data() + digits.size();
}

bool is_formula_behind_apostrophes(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of('\''), text.size()));
  if (text.starts_with('+') || text.starts_with('-')) return !is_signed_decimal(text);
  return text.substr(0, 1).find_first_of("=@\t\r") == 0;
}

std::vector<std::string> headings_of(const Table& table) {
  std::vector<std::string> names;
  std::ranges::transform(table, std::back_inserter(names), &Column::name);
  return names;
}

}  // namespace

std::string format_number(double value) {
  // Shortest would write 100000 as 1e+05, which turns a column of counts into one of reals.
  const bool whole = std::abs(value) < 1e15 && value == std::trunc(value);
  return whole ? format_double(value, std::chars_format::fixed) : format_double(value);
}

std::string format_number(double value, int digits) {
  return format_double(value, std::chars_format::general, std::clamp(digits, 1, max_significant_digits));
}

std::string guard_formula(std::string_view text) {
  std::string guarded(is_formula_behind_apostrophes(text) ? 1 : 0, '\'');
  return guarded.append(text);
}

std::string unguard_formula(std::string_view text) {
  return std::string(text.starts_with('\'') && is_formula_behind_apostrophes(text) ? text.substr(1) : text);
}

CsvWriter::CsvWriter(const std::filesystem::path& path, const std::vector<std::string>& columns,
                     char separator)
    : file_(path), columns_(columns.size()), separator_(separator) {
  for (const std::string& column : columns) text(column);
  end_row();
}

CsvWriter& CsvWriter::field(std::string_view encoded) {
  if (fields_++ > 0) row_ += separator_;
  row_ += encoded;
  return *this;
}

CsvWriter& CsvWriter::text(std::string_view value) {
  const std::string guarded = guard_formula(value);
  // A semicolon or a tab is the separator to some spreadsheets, and a formula could start behind it.
  const bool needs_quotes = std::ranges::any_of(guarded, [&](char c) {
    return c == separator_ || c == '"' || c == '\n' || c == '\r' || c == ';' || c == '\t';
  });
  const bool padded = guarded.starts_with(' ') || guarded.ends_with(' ');
  const bool blank_row = guarded.empty() && columns_ == 1;
  if (!needs_quotes && !padded && !blank_row) return field(guarded);
  field("\"");
  for (const char c : guarded) row_.append(c == '"' ? 2 : 1, c);
  row_ += '"';
  return *this;
}

CsvWriter& CsvWriter::number(double value) { return field(format_number(value)); }

CsvWriter& CsvWriter::number(double value, int digits) { return field(format_number(value, digits)); }

CsvWriter& CsvWriter::integer(std::int64_t value) { return field(std::to_string(value)); }

CsvWriter& CsvWriter::missing() { return field("NA"); }

CsvWriter& CsvWriter::start(const Start& start) {
  row_ = start.encoded;
  fields_ = start.fields;
  return *this;
}

void CsvWriter::end_row() {
  if (fields_ != columns_) {
    throw std::logic_error(fmt::format("a row has {} fields for {} columns", fields_, columns_));
  }
  row_ += '\n';
  file_.write(row_);
  row_.clear();
  fields_ = 0;
}

void CsvWriter::add_rows(const Table& table) {
  for (std::size_t row = 0; row < row_count(table); ++row) {
    for (const Column& column : table) {
      const double value = column.values[row];
      if (!column.labels) {
        field(column.digits > 0 ? format_number(value, column.digits) : format_number(value));
      } else if (value < 0) {
        missing();
      } else {
        text((*column.labels)[static_cast<std::size_t>(value)]);
      }
    }
    end_row();
  }
}

void write_table(const std::filesystem::path& path, const Table& table, char separator) {
  CsvWriter file(path, headings_of(table), separator);
  file.add_rows(table);
  file.commit();
}

void write_scratch_table(const std::filesystem::path& path, const Table& table) {
  CsvWriter file(path, headings_of(table));
  file.add_rows(table);
  file.commit(false);
}

void TableFolder::add(const std::string& name, const Table& rows) {
  files_.try_emplace(name, folder_ / (name + ".csv"), headings_of(rows)).first->second.add_rows(rows);
}

void TableFolder::commit() {
  for (auto& [name, file] : files_) file.commit();
}

}  // namespace tvnet
