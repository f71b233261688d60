#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include "experiments/io/text/fields.hpp"
#include "experiments/io/text/line_reader.hpp"
#include "experiments/io/text/number.hpp"
#include "model/data/matrix.hpp"

namespace tvnet {

/// A general matrix in Matrix Market's format, as coordinates or as an array.
class MatrixMarketFile {
 public:
  /// Reads as far as the size. Throws InputError, also if that is past a limit.
  explicit MatrixMarketFile(const std::filesystem::path& path);

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }

  /// The rows of the matrix, or else its columns.
  SparseRows read(bool by_row);

  /// Throws InputError about the line that was read last.
  [[noreturn]] void refuse(std::string_view problem) const;

 private:
  void read_banner();
  /// Moves to the next line that is no comment, which must have that many fields.
  bool next(std::size_t count);
  bool split(std::string_view line);
  double number(std::size_t field);
  std::size_t whole_number(std::size_t field, std::size_t least, std::size_t most);

  LineReader reader_;
  NumberReader numbers_;
  MemoryBudget budget_;
  std::string record_;
  RowFields fields_;
  /// Every value is listed, column by column, without its place.
  bool is_array_ = false;
  /// Places are listed without their values, which are all 1.
  bool is_pattern_ = false;
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::size_t entries_ = 0;
};

}  // namespace tvnet
