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

struct HtmlTable {
  std::vector<std::string> header;
  std::vector<std::vector<std::string>> rows{};
};

/// Columns that hold only numbers are aligned to the right. A long table scrolls under its header.
std::string html_table(const HtmlTable& table);

/// An SVG document as an embedded image, so that no script in it runs and its ids clash with no other's.
std::string html_figure(std::string_view svg, std::string_view title, std::string_view caption);

/// Each figure with its caption, or a warning in place of those that could not be drawn.
std::string html_figures(const std::vector<DrawnFigure>& figures);

}  // namespace tvnet
