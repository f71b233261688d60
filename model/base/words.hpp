#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/base/text.hpp"

namespace tvnet {

/// Whether a column name is in a list of lower-case words with a space between each. Letter case, spaces and
/// punctuation in the name do not count: "Cell ID" and "cell_id" are both "cellid".
inline bool is_one_of(std::string_view name, std::string_view words) {
  std::string word = fold_case(name);
  std::erase_if(word, [](char c) { return std::string_view(" _-.#()").find(c) != std::string_view::npos; });
  if (word.empty()) return false;
  for (std::size_t at = words.find(word); at != std::string_view::npos; at = words.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' ')) return true;
  }
  return false;
}

/// The runs of letters and digits, in lower case: "GSM1_d0.mtx" has "gsm1", "d0" and "mtx".
inline std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words(1);
  for (const char c : fold_case(text)) {
    if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || static_cast<unsigned char>(c) >= 0x80) {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

/// Whether the text is not empty, and has only 0 to 9.
inline bool is_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

}  // namespace tvnet
