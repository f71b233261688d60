#include "analysis/report/html/markup.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

namespace tvnet {
namespace {

constexpr std::size_t longest_unbroken_cell = 40;

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  text.reserve((bytes.size() + 2) / 3 * 4);
  for (std::size_t start = 0; start < bytes.size(); start += 3) {
    const std::size_t present = std::min<std::size_t>(3, bytes.size() - start);
    std::uint32_t group = 0;
    for (std::size_t i = 0; i < 3; ++i) {
      group = group << 8 | (i < present ? static_cast<unsigned char>(bytes[start + i]) : 0U);
    }
    for (std::size_t i = 0; i < 4; ++i) text += i <= present ? digits[group >> (18 - 6 * i) & 63] : '=';
  }
  return text;
}

bool is_number_column(const HtmlTable& table, std::size_t column) {
  return std::ranges::all_of(table.rows, [column](const std::vector<std::string>& row) {
    return column >= row.size() || row[column] == "NA" || row[column] == "inf" ||
           row[column].find_first_not_of("0123456789.,+-e%± ") == std::string::npos;
  });
}

std::string html_row(std::string_view tag, const std::vector<std::string>& cells,
                     const std::vector<bool>& is_number) {
  std::string row = "<tr>";
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const bool is_brief = tag == "td" && cells[i].size() <= longest_unbroken_cell;
    row += html_element(tag, cells[i],
                        i < is_number.size() && is_number[i] ? "number"
                        : is_brief                           ? "brief"
                                                             : "");
  }
  return row + "</tr>\n";
}

}  // namespace

std::string escape_html(std::string_view text) {
  std::string escaped;
  escaped.reserve(text.size());
  for (const char c : text) {
    switch (c) {
      case '&':
        escaped += "&amp;";
        break;
      case '<':
        escaped += "&lt;";
        break;
      case '>':
        escaped += "&gt;";
        break;
      case '"':
        escaped += "&quot;";
        break;
      case '\'':
        escaped += "&#39;";
        break;
      default:
        escaped += static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t' ? ' ' : c;
    }
  }
  return escaped;
}

std::string html_element(std::string_view tag, std::string_view text, std::string_view style_class) {
  const std::string attribute = style_class.empty() ? "" : " class=\"" + escape_html(style_class) + '"';
  return fmt::format("<{0}{1}>{2}</{0}>", tag, attribute, escape_html(text));
}

std::string html_list(const std::vector<std::string>& items) {
  std::string list = "<ul>\n";
  for (const std::string& item : items) list += html_element("li", item) + '\n';
  return list + "</ul>\n";
}

std::string html_table(const HtmlTable& table) {
  std::vector<bool> is_number(table.header.size());
  for (std::size_t i = 0; i < is_number.size(); ++i) is_number[i] = is_number_column(table, i);
  std::string markup = "<div class=\"table\"><table>\n<thead>" + html_row("th", table.header, is_number);
  markup += "</thead>\n<tbody>\n";
  for (const auto& row : table.rows) markup += html_row("td", row, is_number);
  return markup + "</tbody></table></div>\n";
}

std::string html_figure(std::string_view svg, std::string_view title, std::string_view caption) {
  return fmt::format(
      "<figure><img alt=\"{0}\" src=\"data:image/svg+xml;base64,{1}\">\n"
      "<figcaption><b>{0}.</b> {2}</figcaption></figure>\n",
      escape_html(title), base64(svg), escape_html(caption));
}

std::string html_figures(const std::vector<DrawnFigure>& figures) {
  std::string markup;
  for (const DrawnFigure& figure : figures) {
    markup += figure.svg.empty() ? html_element("p", figure.title + ": " + figure.problem, "warning") + '\n'
                                 : html_figure(figure.svg, figure.title, figure.caption);
  }
  return markup;
}

}  // namespace tvnet
