#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>

#include "experiments/io/text/fields.hpp"

namespace tvnet {

/// Says whether a row has the column names that a reader expects.
using HeaderTest = std::function<bool(const RowFields&)>;

/// How a table sits in its file.
struct Layout {
  char separator = ',';
  /// The position among the lines of the table's first row, which is its header if it has one.
  std::size_t first_row = 0;
  /// The first line above it that holds a title; empty if all are blank or comments.
  std::string title;
  /// The number of columns.
  std::size_t width = 0;
  /// The first row has no field above the row names, as R writes it.
  bool short_header = false;
};

/// Works the layout out from a file's first lines.
///
/// The separator is the one of tab, semicolon, comma and bar that cuts the most lines into the same number of
/// fields, the earlier in a tie; failing those, spaces. The first row is the first that passes `is_header`,
/// or else the first that is about as wide as the rows below it. One that is a field short is R's header,
/// unless a blank line or a likelier header follows it.
Layout detect_layout(std::span<const std::string> lines, const HeaderTest& is_header);

}  // namespace tvnet
