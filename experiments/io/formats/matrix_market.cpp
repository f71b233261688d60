#include "experiments/io/formats/matrix_market.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "experiments/io/text/words.hpp"
#include "model/base/text.hpp"

namespace tvnet {

MatrixMarketFile::MatrixMarketFile(const std::filesystem::path& path)
    : reader_(path), numbers_(path, ' '), budget_(path) {
  read_banner();
  if (!next(is_array_ ? 2 : 3)) refuse("the file ends before the size of the matrix");
  rows_ = whole_number(0, 0, max_dimension);
  columns_ = whole_number(1, 0, max_dimension);
  entries_ = is_array_ ? rows_ * columns_ : whole_number(2, 0, max_dimension * max_dimension);
  if (!is_array_) budget_.add_values(entries_);
  if (entries_ > max_dense_values)
    refuse(fmt::format("the array is {} x {}; the limit is {} values", rows_, columns_, max_dense_values));
}

void MatrixMarketFile::read_banner() {
  const std::string_view banner = reader_.next().value_or("");
  split(fold_case(banner));
  const bool known = fields_.size() == 5 && fields_[0] == "%%matrixmarket" && fields_[1] == "matrix" &&
                     is_one_of(fields_[2], "coordinate array") &&
                     is_one_of(fields_[3], "real double float integer unsignedinteger pattern") &&
                     fields_[4] == "general";
  if (!known) {
    refuse(
        fmt::format("{} is not \"%%MatrixMarket matrix coordinate integer general\", or the same with array, "
                    "real or pattern",
                    cite(banner)));
  }
  is_array_ = fields_[2] == "array";
  is_pattern_ = !is_array_ && fields_[3] == "pattern";
}

SparseRows MatrixMarketFile::read(bool by_row) {
  SparseRows values(by_row ? rows_ : columns_);
  std::size_t found = 0;
  for (; next(is_array_ ? 1 : is_pattern_ ? 2 : 3); ++found) {
    if (found == entries_) refuse(fmt::format("there are more entries than the {} declared", entries_));
    const std::size_t row = is_array_ ? found % rows_ : whole_number(0, 1, rows_) - 1;
    const std::size_t column = is_array_ ? found / rows_ : whole_number(1, 1, columns_) - 1;
    const double value = is_pattern_ ? 1 : number(fields_.size() - 1);
    if (is_array_ && value != 0) budget_.add_values(1);
    add_entry(values[by_row ? row : column], by_row ? column : row, value);
  }
  if (found < entries_) refuse(fmt::format("the file ends after {} of its {} entries", found, entries_));
  for (auto& line : values) tidy_row(line);
  return values;
}

bool MatrixMarketFile::next(std::size_t count) {
  while (const auto line = reader_.next()) {
    if (line->starts_with('%') || trim_blanks(*line).empty()) continue;
    if (!split(*line) || fields_.size() != count)
      refuse(fmt::format("{} is not {}", cite(*line), count_of(count, "number")));
    return true;
  }
  numbers_.check();
  return false;
}

bool MatrixMarketFile::split(std::string_view line) {
  record_ = line;
  for (char& c : record_) c = c == '\t' ? ' ' : c;
  return split_fields(record_, ' ', fields_);
}

double MatrixMarketFile::number(std::size_t field) {
  const std::optional<double> value = numbers_.read(fields_[field], reader_.line());
  if (!value) refuse(fmt::format("{} is not a number", cite(fields_[field])));
  return *value;
}

std::size_t MatrixMarketFile::whole_number(std::size_t field, std::size_t least, std::size_t most) {
  const double value = number(field);
  if (!(value >= static_cast<double>(least) && value <= static_cast<double>(most)) ||
      value != std::floor(value)) {
    refuse(fmt::format("{} is not a whole number from {} to {}", cite(fields_[field]), least, most));
  }
  return static_cast<std::size_t>(value);
}

void MatrixMarketFile::refuse(std::string_view problem) const {
  refuse_line(reader_.source(), std::max(reader_.line(), 1), problem);
}

}  // namespace tvnet
