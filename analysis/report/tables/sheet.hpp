#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace tvnet {

/// A table of results as data, for a page, LaTeX or Markdown. Every string is plain UTF-8 text.
struct Sheet {
  struct Cell {
    /// In a column of numbers: "0.96 ± 0.01", "12" or "NA".
    std::string text;
    bool best = false;
    /// A page marks the method that it names.
    bool unconverged = false;
  };

  struct Row {
    /// Rows of one group follow each other. Empty in a table without groups.
    std::string group;
    /// One per column.
    std::vector<Cell> cells;
  };

  /// The name of its files, without a suffix.
  std::string name;
  std::string caption{};
  /// What the groups are, such as "Scenario"; empty if there are none.
  std::string group_header{};
  std::vector<std::string> header{};
  /// So many columns hold text. Those after them hold numbers.
  std::size_t text_columns = 1;
  std::vector<Row> rows{};
};

/// The first column becomes the header, and within each group every other
/// column becomes a row, unless it has no value there.
Sheet transposed(const Sheet& sheet);

/// To be \input in a document that loads booktabs. A table that is too wide for the page is transposed or set
/// in smaller type. What is still too wide, or too long, is cut into several tabulars.
std::string latex_table(const Sheet& sheet);

/// Text that pdflatex prints as it is, with no further package. A character that its standard fonts lack
/// becomes its code, such as [U+4E2D].
std::string escape_latex(std::string_view text);

/// Text that stays text on one line of Markdown.
std::string escape_markdown(std::string_view text);

/// In GitHub's dialect.
std::string markdown_table(const Sheet& sheet);

}  // namespace tvnet
