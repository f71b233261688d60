#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace tvnet {

/// ASCII letters in lower case, whatever the locale.
std::string fold_case(std::string_view text);

/// Whether a byte of UTF-8 belongs to the same character as the byte before it.
constexpr bool continues_character(char byte) { return (byte & 0xC0) == 0x80; }

/// The text itself, or as many whole characters as fit in `max_bytes` and then "...".
std::string abridge(std::string_view text, std::size_t max_bytes);

/// "1 cell", "2 cells".
std::string count_of(std::size_t count, std::string_view noun);

struct FileNameRule {
  std::size_t max_bytes = 0;
  /// What is kept beside ASCII letters and digits.
  std::string_view punctuation{};
  bool may_start_with_punctuation = false;
  bool keeps_non_ascii = false;
};

/// The first bytes of the text, with '_' for each that the rule does not keep.
std::string clean_file_name(std::string_view text, const FileNameRule& rule);

/// A user's text for a message: in quotes, cut short if it is long, and without control characters.
std::string cite(std::string_view text);

/// The first few names, cited: `"a", "b", "c" and 12 more`.
std::string cite_some(std::span<const std::string> names, std::size_t limit = 3);

/// Lines of cells, the first being the heading, padded into columns. Columns with an empty body are dropped.
std::string aligned_table(const std::vector<std::vector<std::string>>& lines);

/// For each of the names, its position among the others, or -1.
std::vector<int> positions_among(std::span<const std::string> names, std::span<const std::string> others);

}  // namespace tvnet
