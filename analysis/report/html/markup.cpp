#include "analysis/report/html/markup.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cstdint>

namespace tvnet {
namespace {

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

std::string path_as_address(std::string_view path) {
  std::string address;
  for (const unsigned char c : path) {
    const bool is_plain = c < 0x80 && (std::isalnum(c) != 0 || c == '/' || c == '.' || c == '-' || c == '_');
    address += is_plain ? std::string(1, static_cast<char>(c)) : fmt::format("%{:02X}", c);
  }
  return address;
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
    row += html_element(tag, cells[i], i < is_number.size() && is_number[i] ? "number" : "text");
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

std::string html_file_links(const std::vector<std::string>& paths) {
  std::string links;
  for (const std::string& path : paths)
    links += fmt::format(" <a href=\"{}\">{}</a>", path_as_address(path), escape_html(path));
  return links.empty() ? "" : "<p class=\"files\">Files:" + links + "</p>\n";
}

std::string html_table(const HtmlTable& table) {
  std::vector<bool> is_number(table.header.size());
  for (std::size_t i = 0; i < is_number.size(); ++i) is_number[i] = is_number_column(table, i);
  std::string markup = fmt::format("<div class=\"sheet\"{}><table>\n<thead>{}</thead>\n<tbody>\n",
                                   table.id.empty() ? "" : " id=\"" + escape_html(table.id) + '"',
                                   html_row("th", table.header, is_number));
  for (const auto& row : table.rows) markup += html_row("td", row, is_number);
  return markup + "</tbody></table></div>\n";
}

std::string html_figure(const DrawnFigure& figure) {
  const std::string path = "figures/" + figure.name;
  if (figure.svg.empty()) {
    return html_element("p", figure.title + ": " + figure.problem, "warning") +
           html_file_links({path + ".csv", path + ".gp"});
  }
  return fmt::format(
      "<figure><a href=\"{0}\"><img alt=\"{1}\" src=\"data:image/svg+xml;base64,{2}\"></a>\n"
      "<figcaption><b>{1}.</b> {3}\n{4}</figcaption></figure>\n",
      path_as_address(path + ".svg"), escape_html(figure.title), base64(figure.svg),
      escape_html(figure.caption), html_file_links({path + ".pdf", path + ".svg", path + ".csv"}));
}

std::string html_figures(const std::vector<DrawnFigure>& figures) {
  std::string markup;
  for (const DrawnFigure& figure : figures) markup += html_figure(figure);
  return markup;
}

}  // namespace tvnet
