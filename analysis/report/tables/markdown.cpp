#include <fmt/format.h>

#include <string_view>

#include "analysis/report/figures/lettering.hpp"
#include "analysis/report/tables/sheet.hpp"

namespace tvnet {

std::string escape_markdown(std::string_view text) {
  constexpr std::string_view special = "\\|*_`[]~$^@";
  std::string escaped;
  for (const char c : printable_text(text)) {
    if (special.find(c) != std::string_view::npos) escaped += '\\';
    escaped += c == '<' ? "&lt;" : c == '>' ? "&gt;" : c == '&' ? "&amp;" : std::string(1, c);
  }
  return escaped;
}

std::string markdown_table(const Sheet& sheet) {
  const bool has_groups = !sheet.group_header.empty();
  std::string text = has_groups ? "| " + escape_markdown(sheet.group_header) + " |" : "|";
  std::string rule = has_groups ? "| --- |" : "|";
  for (std::size_t column = 0; column < sheet.header.size(); ++column) {
    text += " " + escape_markdown(sheet.header[column]) + " |";
    rule += column < sheet.text_columns ? " --- |" : " ---: |";
  }
  text += "\n" + rule + "\n";
  for (const Sheet::Row& row : sheet.rows) {
    text += has_groups ? "| " + escape_markdown(row.group) + " |" : "|";
    for (const Sheet::Cell& cell : row.cells)
      text += fmt::format(" {1}{0}{1} |", escape_markdown(cell.text), cell.best ? "**" : "");
    text += '\n';
  }
  return sheet.caption.empty() ? text : text + "\n" + escape_markdown(sheet.caption) + "\n";
}

}  // namespace tvnet
