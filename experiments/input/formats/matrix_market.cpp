#include <fmt/format.h>

#include <cmath>

#include "experiments/input/formats/formats.hpp"
#include "experiments/input/text/fields.hpp"
#include "experiments/input/text/line_reader.hpp"
#include "experiments/input/text/number.hpp"
#include "experiments/input/text/words.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

/// The lines of a Matrix Market file that are not comments, as numbers.
class MarketLines {
 public:
  explicit MarketLines(const std::filesystem::path& path) : reader_(path), numbers_(path, ' ') {}

  /// Whether the entries have values; those of a pattern are all 1.
  bool read_banner() {
    const std::string_view banner = reader_.next().value_or("");
    split(fold_case(banner));
    const bool known = fields_.size() == 5 && fields_[0] == "%%matrixmarket" && fields_[1] == "matrix" &&
                       fields_[2] == "coordinate" && is_one_of(fields_[3], "real double integer pattern") &&
                       fields_[4] == "general";
    if (!known) {
      refuse(fmt::format(
          "{} is not \"%%MatrixMarket matrix coordinate integer general\", or the same with real or pattern",
          cite(banner)));
    }
    return fields_[3] != "pattern";
  }

  bool next(std::size_t count) {
    while (const auto line = reader_.next()) {
      if (line->starts_with('%') || trim_blanks(*line).empty()) continue;
      if (!split(*line) || fields_.size() != count)
        refuse(fmt::format("{} is not {} numbers", cite(*line), count));
      return true;
    }
    numbers_.check();
    return false;
  }

  double number(std::size_t field) {
    const std::optional<double> value = numbers_.read(fields_[field], reader_.line());
    if (!value) refuse(fmt::format("{} is not a number", cite(fields_[field])));
    return *value;
  }

  std::size_t whole_number(std::size_t field, std::size_t least, std::size_t most) {
    const double value = number(field);
    if (!(value >= static_cast<double>(least) && value <= static_cast<double>(most)) ||
        value != std::floor(value)) {
      refuse(fmt::format("{} is not a whole number from {} to {}", cite(fields_[field]), least, most));
    }
    return static_cast<std::size_t>(value);
  }

  [[noreturn]] void refuse(std::string_view problem) const {
    refuse_line(reader_.source(), std::max(reader_.line(), 1), problem);
  }

 private:
  bool split(std::string_view line) {
    record_ = line;
    for (char& c : record_) c = c == '\t' ? ' ' : c;
    return split_fields(record_, ' ', fields_);
  }

  LineReader reader_;
  NumberReader numbers_;
  std::string record_;
  RowFields fields_;
};

}  // namespace

SparseRows read_matrix_market(const std::filesystem::path& path, std::size_t genes, std::size_t cells) {
  MarketLines lines(path);
  const bool has_values = lines.read_banner();
  if (!lines.next(3)) lines.refuse("the file ends before the size of the matrix");
  const std::size_t rows = lines.whole_number(0, 0, max_dimension);
  const std::size_t columns = lines.whole_number(1, 0, max_dimension);
  const std::size_t entries = lines.whole_number(2, 0, max_dimension * max_dimension);
  const bool genes_in_rows = rows == genes && columns == cells;
  if (!genes_in_rows && (rows != cells || columns != genes)) {
    lines.refuse(fmt::format("the matrix is {} x {}, but the files beside it list {} and {}", rows, columns,
                             count_of(genes, "gene"), count_of(cells, "barcode")));
  }

  SparseRows values(genes);
  std::size_t found = 0;
  for (; lines.next(has_values ? 3 : 2); ++found) {
    if (found == entries) lines.refuse(fmt::format("there are more entries than the {} declared", entries));
    const std::size_t row = lines.whole_number(0, 1, rows) - 1;
    const std::size_t column = lines.whole_number(1, 1, columns) - 1;
    add_entry(values[genes_in_rows ? row : column], genes_in_rows ? column : row,
              has_values ? lines.number(2) : 1);
  }
  if (found < entries) lines.refuse(fmt::format("the file ends after {} of its {} entries", found, entries));
  for (auto& gene : values) tidy_row(gene);
  return values;
}

}  // namespace tvnet
