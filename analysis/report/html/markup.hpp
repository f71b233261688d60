#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "analysis/report/figures/figure.hpp"

namespace tvnet {

/// Text made safe for an element's content or a quoted attribute, in HTML or XML. Control characters, which
/// XML forbids, become spaces. Every function below escapes its arguments.
std::string escape_html(std::string_view text);

/// `<tag>text</tag>`, with a class if one is given. The page's style knows "notice", "note" and "warning".
std::string html_element(std::string_view tag, std::string_view text, std::string_view style_class = {});

std::string html_list(const std::vector<std::string>& items);

/// A line of links to files, by their paths from the page's folder. Empty if there are none.
std::string html_file_links(const std::vector<std::string>& paths);

struct HtmlTable {
  std::vector<std::string> header;
  std::vector<std::vector<std::string>> rows{};
  /// Names the table for scripts, and in the page's address.
  std::string id{};
};

/// Columns that hold only numbers are aligned to the right. html/tables.js sorts, searches and folds it.
std::string html_table(const HtmlTable& table);

/// Its SVG document as an embedded image, so that no script in it runs and its ids clash with no other's,
/// with links to its files in the folder `figures`. A figure that could not be drawn gives a warning.
std::string html_figure(const DrawnFigure& figure);
std::string html_figures(const std::vector<DrawnFigure>& figures);

}  // namespace tvnet
