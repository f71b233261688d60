#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "experiments/io/text/layout.hpp"
#include "experiments/io/text/line_reader.hpp"
#include "experiments/io/text/series_matrix.hpp"

namespace tvnet {

/// Streams the rows of a CSV file or one of its kin, from the header on. Every row has the same number of
/// fields. Titles above the table, blank rows, comment lines and GEO's notes are skipped.
class DelimitedReader {
 public:
  /// Reads the first row. Throws InputError if there is none.
  DelimitedReader(const std::filesystem::path& path, const std::string& code_page,
                  const HeaderTest& is_header = {}, std::size_t longest_line = max_line_bytes);

  /// Moves to the next row; false at the end. Throws InputError for a row of another length.
  bool next();

  /// Valid until next().
  [[nodiscard]] const RowFields& row() const { return row_; }
  /// The line on which the row starts.
  [[nodiscard]] int line() const { return line_; }
  [[nodiscard]] const std::string& source() const { return lines_.source(); }
  [[nodiscard]] char separator() const { return layout_.separator; }
  [[nodiscard]] std::vector<std::string> warnings() const;
  [[nodiscard]] const SeriesNotes& series() const { return series_; }

 private:
  std::optional<std::string_view> read_line();
  std::vector<std::string> read_sample();
  std::optional<std::string_view> next_line();
  bool next_record();
  void continue_quoted(std::string_view first_line);

  LineReader lines_;
  SeriesNotes series_;
  /// The first lines, which were read ahead to find the layout.
  std::vector<std::string> sample_;
  Layout layout_;
  int lines_used_ = 0;
  int line_ = 0;
  int first_line_ = 0;
  std::string record_;
  RowFields row_;
};

}  // namespace tvnet
