#include "experiments/io/text/layout.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <vector>

#include "experiments/io/text/number.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

constexpr std::string_view separators = "\t;,| ";

/// What is kept of a row that is not blank.
struct RowShape {
  std::size_t line = 0;
  std::size_t fields = 0;
  /// Up to the last field that is not empty.
  std::size_t width = 0;
  std::size_t filled = 0;
  bool comment = false;
  bool has_number = false;
  bool expected = false;
};

std::vector<RowShape> row_shapes(std::span<const std::string> lines, char separator,
                                 const HeaderTest& is_header) {
  std::vector<RowShape> rows;
  RowFields fields;
  for (std::size_t line = 0; line < lines.size(); ++line) {
    RowShape row{.line = line, .comment = lines[line].starts_with('#')};
    std::string record = lines[line];
    for (std::string whole = record; !split_fields(record, separator, fields) && line + 1 < lines.size();) {
      whole += '\n' + lines[++line];
      record = whole;
    }
    row.fields = fields.size();
    row.width = filled_width(fields);
    row.filled = fields.size() - std::ranges::count(fields, std::string_view());
    row.has_number =
        std::any_of(fields.begin(), fields.begin() + std::min<std::size_t>(row.width, 50), is_number);
    row.expected = is_header && is_header(fields);
    if (row.width > 0) rows.push_back(row);
  }
  return rows;
}

/// The commonest value among rows that are not comments; in a tie, the largest.
std::size_t commonest(std::span<const RowShape> rows, std::size_t RowShape::*measure) {
  std::map<std::size_t, int> counts{{0, 0}};
  for (const RowShape& row : rows) {
    if (!row.comment) ++counts[row.*measure];
  }
  return std::max_element(counts.rbegin(), counts.rend(), [](auto a, auto b) { return a.second < b.second; })
      ->first;
}

/// How many rows have the commonest number of fields, if that is at least two. Titles may outnumber the rows
/// of a small table, so counting starts at the first line that is cut at all.
int separator_score(std::span<const RowShape> rows) {
  rows = {std::ranges::find_if(rows, [](const RowShape& row) { return !row.comment && row.fields > 1; }),
          rows.end()};
  const std::size_t fields = commonest(rows, &RowShape::fields);
  return fields < 2 ? 0 : static_cast<int>(std::ranges::count(rows, fields, &RowShape::fields));
}

/// The records with each quoted field as one letter, so that no separator is seen inside quotes.
std::vector<std::string> mask_quoted(std::span<const std::string> lines) {
  std::vector<std::string> records;
  bool quoted = false;
  for (const std::string& line : lines) {
    if (!quoted) records.emplace_back();
    std::string& record = records.back();
    for (std::size_t at = 0; at < line.size(); ++at) {
      if (quoted) {
        if (line[at] == '"' && line[at + 1] == '"') {
          ++at;
        } else if (line[at] == '"') {
          quoted = false;
        }
      } else {
        quoted = line[at] == '"' && (at == 0 || separators.find(line[at - 1]) != std::string_view::npos);
        record += quoted ? 'q' : line[at];
      }
    }
  }
  return records;
}

char detect_separator(std::span<const std::string> lines) {
  char best = ',';
  int best_score = 0;
  for (const char separator : {'\t', ';', ',', '|'}) {
    const int score = separator_score(row_shapes(lines, separator, {}));
    if (score > best_score) best = separator;
    best_score = std::max(score, best_score);
  }
  const auto spaced_rows = row_shapes(lines, ' ', {});
  const bool one_stray_line = best_score == 1 && spaced_rows.size() > 2;
  return (best_score == 0 || one_stray_line) && commonest(spaced_rows, &RowShape::fields) > 1 ? ' ' : best;
}

/// Excel's "sep=;".
std::optional<char> declared_separator(std::string_view line) {
  if (line.starts_with('"')) line.remove_prefix(1);
  if (line.size() < 5 || fold_case(line.substr(0, 4)) != "sep=") return std::nullopt;
  return separators.find(line[4]) != std::string_view::npos ? std::optional(line[4]) : std::nullopt;
}

/// Whether the first of the rows starts a table of that width.
bool starts_table(std::span<const RowShape> rows, std::size_t width) {
  const RowShape& row = rows[0];
  if (row.width + 1 < width || 2 * row.filled < width) return false;
  if (rows.size() == 1) return true;
  const RowShape& next = rows[1];
  if (row.comment) return row.width == width && row.width > 1 && !next.comment && next.has_number;
  const bool header_follows = !next.has_number && rows.size() > 2 && rows[2].has_number;
  const bool stands_apart = next.line > row.line + 1 && (!next.has_number || width <= 3);
  if (row.width < width) return !stands_apart && !header_follows;
  const bool groups_columns = row.filled + 1 < next.filled && !row.has_number && header_follows;
  return !groups_columns;
}

}  // namespace

Layout detect_layout(std::span<const std::string> lines, const HeaderTest& is_header) {
  Layout layout;
  const std::optional<char> declared = lines.empty() ? std::nullopt : declared_separator(lines[0]);
  const std::size_t skipped = declared ? 1 : 0;
  lines = lines.subspan(skipped);
  layout.separator = declared ? *declared : detect_separator(mask_quoted(lines));

  const std::vector<RowShape> shapes = row_shapes(lines, layout.separator, is_header);
  const std::span<const RowShape> rows = shapes;
  const std::size_t width = commonest(rows.subspan(rows.size() / 2), &RowShape::width);
  if (width == 0) return layout;

  const auto is_expected = [&](const RowShape& row) { return row.expected && row.width + 1 >= width; };
  std::size_t first = std::ranges::find_if(rows, is_expected) - rows.begin();
  if (first == rows.size()) {
    for (first = 0; first < rows.size() && !starts_table(rows.subspan(first), width);) ++first;
    if (first == rows.size()) first = 0;
  }
  const auto title = std::ranges::find(rows, false, &RowShape::comment);
  if (title < rows.begin() + first) layout.title = lines[title->line];

  const RowShape& header = rows[first];
  const auto body = rows.subspan(first + 1);
  const std::size_t body_width = commonest(body, &RowShape::width);
  layout.first_row = header.line + skipped;
  layout.short_header = body_width == header.width + 1 && commonest(body, &RowShape::fields) > header.fields;
  layout.width = layout.short_header ? body_width : std::clamp(body_width, header.width, header.fields);
  return layout;
}

}  // namespace tvnet
