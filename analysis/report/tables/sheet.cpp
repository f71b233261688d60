#include "analysis/report/tables/sheet.hpp"

#include <algorithm>
#include <map>
#include <span>

namespace tvnet {

Sheet transposed(const Sheet& sheet) {
  Sheet turned{
      .name = sheet.name, .caption = sheet.caption, .group_header = sheet.group_header, .header = {""}};
  // Rows of one group may read alike, and each keeps a column of its own.
  std::map<std::pair<std::string, int>, std::size_t> places;
  for (std::span rest(sheet.rows); !rest.empty();) {
    const std::string& group = rest.front().group;
    const std::size_t first = turned.rows.size();
    for (std::size_t i = 1; i < sheet.header.size(); ++i) turned.rows.push_back({group, {{sheet.header[i]}}});
    std::map<std::string, int> seen;
    for (; !rest.empty() && rest.front().group == group; rest = rest.subspan(1)) {
      const std::vector<Sheet::Cell>& cells = rest.front().cells;
      const auto [place, is_new] =
          places.try_emplace({cells[0].text, seen[cells[0].text]++}, turned.header.size());
      if (is_new) turned.header.push_back(cells[0].text);
      for (std::size_t i = 1; i < cells.size(); ++i) {
        std::vector<Sheet::Cell>& row = turned.rows[first + i - 1].cells;
        row.resize(turned.header.size());
        row[place->second] = cells[i];
      }
    }
  }
  std::erase_if(turned.rows, [](const Sheet::Row& row) {
    return std::all_of(row.cells.begin() + 1, row.cells.end(),
                       [](const Sheet::Cell& cell) { return cell.text.empty() || cell.text == "NA"; });
  });
  for (Sheet::Row& row : turned.rows) row.cells.resize(turned.header.size());
  return turned;
}

}  // namespace tvnet
