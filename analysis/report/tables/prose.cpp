#include "analysis/report/tables/prose.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/report/tables/sheet.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

constexpr char code_mark = '\x01';
constexpr char name_mark = '\x02';

/// Joins `render(mark, text)` over the stretches of a paragraph. Plain text has the mark 0.
template <typename Render>
std::string rendered(std::string_view rest, const Render& render) {
  std::string result;
  while (!rest.empty()) {
    const std::size_t open = std::min(rest.find_first_of("\x01\x02"), rest.size());
    result += render('\0', rest.substr(0, open));
    if (open == rest.size()) break;
    const std::size_t close = std::min(rest.find(rest[open], open + 1), rest.size());
    result += render(rest[open], rest.substr(open + 1, close - open - 1));
    rest.remove_prefix(std::min(close + 1, rest.size()));
  }
  return result;
}

std::string markdown_stretch(char mark, std::string_view text) {
  if (mark == name_mark) return "**" + escape_markdown(text) + "**";
  if (mark != code_mark) return escape_markdown(text);
  // Markup is not read between backticks, but not every reader of Markdown knows that.
  const bool is_plain = !text.empty() && text.find_first_of("`<>&") == std::string_view::npos;
  return is_plain ? fmt::format("`{}`", text) : escape_markdown(text);
}

/// A long word, such as a path, may break between any two characters.
std::string breakable_latex(std::string_view text) {
  constexpr std::size_t longest_unbroken = 30;
  std::string result;
  while (!text.empty()) {
    std::string_view word = text.substr(0, std::min(text.find(' '), text.size() - 1) + 1);
    text.remove_prefix(word.size());
    if (word.size() <= longest_unbroken) {
      result += escape_latex(word);
      continue;
    }
    while (!word.empty()) {
      const auto size = std::find_if_not(word.begin() + 1, word.end(), continues_character) - word.begin();
      result += escape_latex(word.substr(0, size)) + "\\penalty100{}%\n{}";
      word.remove_prefix(size);
    }
  }
  return result;
}

std::string latex_stretch(char mark, std::string_view text) {
  const std::string escaped = breakable_latex(text);
  return mark == '\0' ? escaped : fmt::format("\\{}{{{}}}", mark == code_mark ? "texttt" : "textbf", escaped);
}

}  // namespace

std::string as_text(std::string_view text) {
  std::string plain(text);
  std::ranges::replace_if(
      plain, [](unsigned char c) { return c < ' '; }, ' ');
  return plain;
}

std::string as_code(std::string_view text) { return code_mark + as_text(text) + code_mark; }

std::string as_name(std::string_view text) { return name_mark + as_text(text) + name_mark; }

std::string in_series(const std::vector<std::string>& items, std::string_view conjunction) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i)
    text += (i == 0 ? "" : i + 1 < items.size() ? ", " : fmt::format(" {} ", conjunction)) + items[i];
  return text;
}

std::string markdown_prose(std::string_view title, const std::vector<ProseSection>& sections) {
  std::string text = fmt::format("# {}\n", escape_markdown(as_text(title)));
  for (const ProseSection& section : sections) {
    text += fmt::format("\n## {}\n", escape_markdown(section.heading));
    for (const std::string& paragraph : section.paragraphs)
      text += "\n" + rendered(paragraph, markdown_stretch) + "\n";
  }
  return text;
}

std::string latex_prose(std::string_view title, const std::vector<ProseSection>& sections) {
  // LaTeX disarms \@nodocument at \begin{document}.
  std::string text = fmt::format(
      "% Compile this file alone, or \\input it into a document. It needs no package.\n"
      "\\expandafter\\ifx\\csname @nodocument\\endcsname\\relax\\def\\tvnetend{{}}\\else\n"
      "\\documentclass{{article}}\\begin{{document}}\\def\\tvnetend{{\\end{{document}}}}\n"
      "\\section*{{\\raggedright {}}}\n\\fi\n\\begingroup\\emergencystretch=3em\\frenchspacing\n",
      breakable_latex(as_text(title)));
  for (const ProseSection& section : sections) {
    text += fmt::format("\n\\paragraph{{{}.}}\n", escape_latex(section.heading));
    for (const std::string& paragraph : section.paragraphs)
      text += rendered(paragraph, latex_stretch) + "\n\n";
  }
  return text + "\\endgroup\\tvnetend\n";
}

}  // namespace tvnet
