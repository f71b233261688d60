#include "analysis/report/html/html.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>

namespace tvnet {
namespace {

constexpr std::string_view page_style = R"(
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 68rem;
  margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; }
h2 { border-bottom: 1px solid #ccc; margin-top: 2.2rem; }
a { color: #0062a3; }
nav a { margin-right: 1rem; white-space: nowrap; }
code, pre { font-size: 0.88em; background: #f3f3f3; white-space: pre-wrap; overflow-wrap: anywhere; }
pre { padding: 0.5rem; }
.table { overflow: auto; max-height: 42rem; margin: 1rem 0; }
table { border-collapse: collapse; font-size: 0.9em; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25rem 0.7rem; text-align: left; vertical-align: top; }
th { position: sticky; top: 0; background: #e8edf1; }
tbody tr:nth-child(even) { background: #f6f8f9; }
.number { text-align: right; }
td.number, td.brief { white-space: nowrap; }
figure { margin: 1.5rem 0; }
figure img { max-width: 100%; }
figcaption, .note { color: #505050; font-size: 0.9em; }
.notice, .warning { padding: 0.6rem 1rem; border-left: 4px solid #0072b2; background: #e9f3f9; }
.warning { border-color: #d55e00; background: #fdf0e6; }
@media print { .table { max-height: none; } nav { display: none; } figure { break-inside: avoid; } }
)";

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

std::string html_page(const HtmlPage& page) {
  std::string links;
  std::string sections;
  int number = 0;
  for (const HtmlSection& section : page.sections) {
    if (section.markup.empty()) continue;
    links += fmt::format("<a href=\"#section-{}\">{}</a> ", ++number, escape_html(section.heading));
    sections += fmt::format("<section id=\"section-{}\">{}\n{}</section>\n", number,
                            html_element("h2", section.heading), section.markup);
  }
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<link rel=\"icon\" href=\"data:,\">\n<title>{0}</title>\n<style>{1}</style>\n{2}</head>\n"
      "<body>\n<h1>{0}</h1>\n{3}\n{4}{5}</body>\n</html>\n",
      escape_html(page.title), page_style, page.head_markup, page.lead_markup,
      number > 1 ? "<nav>" + links + "</nav>\n" : "", sections);
}

}  // namespace tvnet
