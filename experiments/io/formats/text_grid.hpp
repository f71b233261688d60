#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "experiments/io/input_options.hpp"
#include "model/data/matrix.hpp"

namespace tvnet {

/// The numbers of a delimited file as it is laid out, before it is known which way the genes run.
struct TextGrid {
  /// Indexed by position in `columns`.
  SparseRows values;
  std::vector<std::string> rows;
  std::vector<std::string> columns;
  /// Also the columns that were set aside.
  std::vector<std::string> header;
  /// The header of the column that names the rows; nothing if none does, and they are numbered.
  std::optional<std::string> corner;
  /// A time for each row, if there is a time column.
  std::optional<std::vector<std::string>> row_times;
  /// A time for each column, if there is a time row.
  std::optional<std::vector<std::string>> column_times;
  /// The other columns of text, with their headers.
  std::vector<std::pair<std::string, std::vector<std::string>>> text_columns;
  /// False if the first row held values, so that the columns are numbered.
  bool has_header = true;
  /// The header of the time column; empty if there is none.
  std::string time_header;
  /// The same for the covariates, by name. Those of the columns include the first rows of text.
  std::map<std::string, std::vector<std::string>> row_covariates;
  std::map<std::string, std::vector<std::string>> column_covariates;
  std::vector<std::string> warnings;
};

/// Sets aside the names, the times, the covariates, what `options.ignore` lists, and rows and columns that
/// hold only text. Throws InputError for text among numbers.
TextGrid read_text_grid(const InputOptions& options);

}  // namespace tvnet
