#pragma once

#include <string>
#include <string_view>
#include <vector>

/// Running text for Markdown and LaTeX. A paragraph is plain UTF-8, in which only `as_code` and `as_name`
/// mark anything, so a user's text must go in through one of the three functions below.
namespace tvnet {

std::string as_text(std::string_view text);
std::string as_code(std::string_view text);
/// In bold, for the start of a paragraph.
std::string as_name(std::string_view text);

/// "a", "a and b", "a, b and c".
std::string in_series(const std::vector<std::string>& items, std::string_view conjunction = "and");

struct ProseSection {
  std::string heading;
  std::vector<std::string> paragraphs;
};

std::string markdown_prose(std::string_view title, const std::vector<ProseSection>& sections);
/// It compiles alone, and also serves for \input within a document, where it has no title.
std::string latex_prose(std::string_view title, const std::vector<ProseSection>& sections);

}  // namespace tvnet
