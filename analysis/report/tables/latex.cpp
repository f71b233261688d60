#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <set>
#include <span>
#include <vector>

#include "analysis/report/figures/lettering.hpp"
#include "analysis/report/tables/sheet.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

// Widths are in the points of a 10-point font. LaTeX's article has a page of 345 by 550.
constexpr double page_points = 345;
constexpr double column_gap_points = 8;
constexpr double points_per_lettering = 0.66;
/// So much of the page is left for the columns of text, if there are numbers too. The second is a last
/// resort.
constexpr std::array text_shares{0.55, 0.3};
constexpr std::size_t most_cell_bytes = 600;

/// So wide is a line of a heading, in a figure's pixels.
constexpr double heading_lettering = 100;
constexpr int most_heading_lines = 6;

struct TypeSize {
  std::string_view command;
  /// The width of its letters, against those of 10 points.
  double scale = 1;
  int lines_per_tabular = 0;

  [[nodiscard]] double page() const { return page_points / scale; }
};

constexpr std::array<TypeSize, 4> type_sizes{
    {{"", 1, 36}, {"\\small", 0.945, 41}, {"\\footnotesize", 0.88, 48}, {"\\scriptsize", 0.84, 57}}};

/// An estimate. A character that is shown by its code takes far more room than on a screen.
double latex_width(std::string_view text) {
  constexpr double code_points = 38;
  const std::string escaped = escape_latex(text);
  double width = points_per_lettering * lettering_width(text);
  for (auto at = escaped.find("{[}U+"); at != std::string::npos; at = escaped.find("{[}U+", at + 1))
    width += code_points;
  return width;
}

struct LatexColumn {
  std::size_t index = 0;
  double width = 0;
  bool wraps = false;
};

/// A number, and its interval if it has one, which goes on a line below.
std::pair<std::string, std::string> number_lines(const std::string& text) {
  const std::size_t split = text.find(" [");
  if (split == std::string::npos) return {text, ""};
  return {text.substr(0, split), text.substr(split + 1)};
}

double cell_width(const std::string& text, bool is_number) {
  if (!is_number) return latex_width(text);
  const auto [number, interval] = number_lines(text);
  return std::max(latex_width(number), latex_width(interval));
}

std::vector<LatexColumn> latex_columns(const Sheet& sheet, double text_share) {
  std::vector<LatexColumn> columns;
  const auto texts = static_cast<double>(sheet.text_columns);
  const double text_room =
      (sheet.text_columns < sheet.header.size() ? text_share : 1) * page_points / texts - column_gap_points;
  for (std::size_t i = 0; i < sheet.header.size(); ++i) {
    double width = 0;
    for (const Sheet::Row& row : sheet.rows)
      width = std::max(width, cell_width(row.cells[i].text, i >= sheet.text_columns));
    if (i < sheet.text_columns) {
      width = std::max(width, latex_width(sheet.header[i]));
      columns.push_back({i, std::min(width, text_room), width > text_room});
    } else {
      for (const std::string& line : wrap_lettering(sheet.header[i], heading_lettering, most_heading_lines))
        width = std::max(width, latex_width(line));
      columns.push_back({i, width});
    }
  }
  return columns;
}

/// The columns of each tabular.
std::vector<std::vector<LatexColumn>> column_blocks(const Sheet& sheet,
                                                    const std::vector<LatexColumn>& columns,
                                                    const TypeSize& size) {
  const std::vector texts(columns.begin(), columns.begin() + static_cast<std::ptrdiff_t>(sheet.text_columns));
  std::vector<std::vector<LatexColumn>> blocks{texts};
  for (const LatexColumn& column : std::span(columns).subspan(texts.size())) {
    double width = column.width;
    for (const LatexColumn& other : blocks.back()) width += other.width + column_gap_points;
    if (width > size.page() && blocks.back().size() > texts.size()) blocks.push_back(texts);
    blocks.back().push_back(column);
  }
  return blocks;
}

/// The mean and its error are mathematics, and a remark after them is text.
std::string latex_number(const Sheet::Cell& cell) {
  constexpr std::string_view sign = " ± ";
  std::string_view rest = cell.text;
  const auto take_number = [&] {
    const std::string_view number = rest.substr(0, rest.find(' '));
    if (number.find_first_not_of("0123456789.-") != std::string_view::npos) return std::string_view();
    rest.remove_prefix(number.size());
    return number;
  };
  const std::string_view mean = take_number();
  if (mean.empty()) return escape_latex(cell.text);
  std::string text = cell.best ? fmt::format("\\mathbf{{{}}}", mean) : std::string(mean);
  if (rest.starts_with(sign)) {
    rest.remove_prefix(sign.size());
    text += fmt::format(" \\pm {}", take_number());
  }
  return fmt::format("${}${}", text, escape_latex(rest));
}

std::string number_cell(const Sheet::Cell& cell) {
  const auto [number, interval] = number_lines(cell.text);
  if (interval.empty()) return latex_number(cell);
  return fmt::format("\\vtop{{\\halign{{\\hfil#\\strut\\cr {}\\cr {}\\cr}}}}",
                     latex_number({number, cell.best}), escape_latex(interval));
}

std::string latex_heading(const std::string& text) {
  const std::vector<std::string> lines = wrap_lettering(text, heading_lettering, most_heading_lines);
  if (lines.size() < 2) return escape_latex(text);
  std::string stack;
  for (const std::string& line : lines) stack += (stack.empty() ? "" : "\\\\") + escape_latex(line);
  return "\\shortstack[r]{" + stack + "}";
}

/// A word that might not fit in a line, such as a path, may break between any two characters.
std::string breakable_word(std::string_view word, double points) {
  if (latex_width(word) < 0.8 * points) return escape_latex(word);
  std::string text;
  while (!word.empty()) {
    const auto size = std::find_if_not(word.begin() + 1, word.end(), continues_character) - word.begin();
    text += (text.empty() ? "" : "\\penalty100{}") + escape_latex(word.substr(0, size));
    word.remove_prefix(size);
  }
  return text;
}

std::string wrapped_latex(const std::string& text, double points) {
  const std::string whole = abridge(text, most_cell_bytes);
  std::string words;
  for (std::size_t start = 0; start < whole.size();) {
    const std::size_t end = std::min(whole.size(), whole.find(' ', start));
    words +=
        (start == 0 ? "" : " ") + breakable_word(std::string_view(whole).substr(start, end - start), points);
    start = end + 1;
  }
  // A setting stays on one line.
  for (auto at = words.find(" = "); at != std::string::npos; at = words.find(" = ", at))
    words.replace(at, 3, "~=~");
  return fmt::format("\\parbox[t]{{{:.1f}em}}{{\\raggedright {}\\strut}}", points / 10, words);
}

std::string tabular_head(const Sheet& sheet, const std::vector<LatexColumn>& columns) {
  std::string letters;
  std::string line;
  for (const LatexColumn& column : columns) {
    const bool is_text = column.index < sheet.text_columns;
    letters += is_text ? 'l' : 'r';
    line += (column.index == 0 ? "" : " & ") +
            (is_text ? escape_latex(sheet.header[column.index]) : latex_heading(sheet.header[column.index]));
  }
  return fmt::format("\\begin{{tabular}}{{@{{}}{}@{{}}}}\n\\toprule\n{} \\\\\n", letters, line);
}

int wrapped_lines(const std::string& text, double points) {
  return 1 + static_cast<int>(latex_width(abridge(text, most_cell_bytes)) / (points + 1));
}

/// Takes as many rows as fit on a page off the front.
std::string take_tabular(const Sheet& sheet, const std::vector<LatexColumn>& columns, const TypeSize& size,
                         std::span<const Sheet::Row>& rows) {
  std::string text = tabular_head(sheet, columns);
  const std::string* group = nullptr;
  for (int lines = 0; !rows.empty() && lines < size.lines_per_tabular; rows = rows.subspan(1)) {
    const Sheet::Row& row = rows.front();
    if (group == nullptr || *group != row.group) {
      // A group that would fit on a page of its own is not cut.
      const auto length =
          std::ranges::find_if(rows, [&](const Sheet::Row& it) { return it.group != row.group; }) -
          rows.begin() + 2;
      if (group != nullptr && lines + length > size.lines_per_tabular && length <= size.lines_per_tabular)
        break;
      text += "\\midrule\n";
      if (!row.group.empty()) {
        const std::string title = sheet.group_header + " " + row.group;
        text += fmt::format(
            "\\multicolumn{{{}}}{{@{{}}l@{{}}}}{{\\itshape {}}} \\\\\n", columns.size(),
            latex_width(title) > size.page() ? wrapped_latex(title, size.page() - 5) : escape_latex(title));
        lines += 1 + wrapped_lines(title, size.page());
      }
    }
    group = &row.group;
    int height = 1;
    for (const LatexColumn& column : columns) {
      const Sheet::Cell& cell = row.cells[column.index];
      if (column.index > 0) text += " & ";
      text += column.index >= sheet.text_columns ? number_cell(cell)
              : column.wraps                     ? wrapped_latex(cell.text, column.width)
                                                 : escape_latex(cell.text);
      if (column.index >= sheet.text_columns && !number_lines(cell.text).second.empty())
        height = std::max(height, 2);
      if (column.wraps) height = std::max(height, wrapped_lines(cell.text, column.width));
    }
    text += " \\\\\n";
    lines += height;
  }
  return text + "\\bottomrule\n\\end{tabular}\n";
}

/// The first column must name the rows of a group, and other text must be short enough to stand among
/// numbers.
bool can_turn(const Sheet& sheet) {
  std::set<std::pair<std::string, std::string>> names;
  return std::ranges::all_of(sheet.rows, [&](const Sheet::Row& row) {
    const auto is_short = [](const Sheet::Cell& cell) {
      return lettering_width(cell.text) <= heading_lettering;
    };
    return names.emplace(row.group, row.cells[0].text).second &&
           std::ranges::all_of(std::span(row.cells).subspan(1, sheet.text_columns - 1), is_short);
  });
}

struct Typesetting {
  const Sheet* sheet = nullptr;
  TypeSize size{};
  std::vector<std::vector<LatexColumn>> blocks{};
};

/// The largest type in which the fewest blocks of columns do.
Typesetting fewest_blocks(const Sheet& sheet) {
  Typesetting best{&sheet};
  for (const double share : text_shares) {
    const std::vector<LatexColumn> columns = latex_columns(sheet, share);
    for (const TypeSize& size : type_sizes) {
      auto blocks = column_blocks(sheet, columns, size);
      if (best.blocks.empty() || blocks.size() < best.blocks.size()) best = {&sheet, size, std::move(blocks)};
    }
    if (best.blocks.size() == 1 || sheet.text_columns > 1) break;
  }
  return best;
}

std::vector<std::string> tabulars(const Typesetting& setting) {
  std::vector<std::string> all;
  for (const std::vector<LatexColumn>& columns : setting.blocks) {
    for (std::span rows(setting.sheet->rows); !rows.empty();)
      all.push_back(take_tabular(*setting.sheet, columns, setting.size, rows));
  }
  return all;
}

}  // namespace

std::string latex_table(const Sheet& sheet) {
  Typesetting setting = fewest_blocks(sheet);
  Sheet turned;
  if (setting.blocks.size() > 1 && can_turn(sheet)) {
    turned = transposed(sheet);
    if (Typesetting other = fewest_blocks(turned); other.blocks.size() < setting.blocks.size())
      setting = std::move(other);
  }
  std::vector<std::string> parts = tabulars(setting);
  // Smaller type is also worth it where it keeps a long table in one piece.
  for (const TypeSize& size : type_sizes) {
    if (parts.size() != 2 || setting.blocks.size() > 1 || size.scale >= setting.size.scale) continue;
    if (auto smaller = tabulars({setting.sheet, size, setting.blocks}); smaller.size() == 1) {
      parts = std::move(smaller);
      setting.size = size;
    }
  }
  return fmt::format(
      "% Needs \\usepackage{{booktabs}}.\n% {}\n{{{}\\setlength{{\\tabcolsep}}{{0.4em}}\\noindent\n{}}}\n",
      escape_latex(sheet.caption), setting.size.command, fmt::join(parts, "\\par\\bigskip\\noindent\n"));
}

}  // namespace tvnet
