#include "experiments/input/text/words.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tvnet {

std::string_view trim_blanks(std::string_view text) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  const char* first = text.data();
  const char* last = first + text.size();
  const auto is_no_break = [&](const char* at) { return at[0] == '\xC2' && at[1] == '\xA0'; };
  while (first != last) {
    if (*first == ' ' || *first == '\t') {
      ++first;
    } else if (last[-1] == ' ' || last[-1] == '\t') {
      --last;
    } else if (last - first >= 2 && is_no_break(first)) {
      first += no_break_space.size();
    } else if (last - first >= 2 && is_no_break(last - 2)) {
      last -= no_break_space.size();
    } else {
      break;
    }
  }
  return {first, static_cast<std::size_t>(last - first)};
}

std::string fold_case(std::string_view text) {
  std::string folded(text);
  for (char& c : folded) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return folded;
}

bool is_one_of(std::string_view name, std::string_view words) {
  std::string word = fold_case(name);
  std::erase_if(word, [](char c) { return std::string_view(" _-.#()").find(c) != std::string_view::npos; });
  return !word.empty() && fmt::format(" {} ", words).find(fmt::format(" {} ", word)) != std::string::npos;
}

std::string cite(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;
  std::string shown(text.substr(0, length));
  std::ranges::replace_if(
      shown, [](unsigned char c) { return c < 0x20 || c == 0x7F; }, '?');
  return fmt::format("\"{}{}\"", shown, length < text.size() ? "..." : "");
}

std::string cite_some(std::span<const std::string> names, std::size_t limit) {
  std::string list;
  for (const std::string& name : names.first(std::min(limit, names.size()))) {
    list += (list.empty() ? "" : ", ") + cite(name);
  }
  return names.size() > limit ? fmt::format("{} and {} more", list, names.size() - limit) : list;
}

std::string count_of(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

void warn_of(std::vector<std::string>& warnings, std::string_view verb, std::span<const std::string> names,
             std::string_view noun, std::string_view rest) {
  if (names.empty()) return;
  warnings.push_back(
      fmt::format("{} {} {}: {}.", verb, count_of(names.size(), noun), rest, cite_some(names)));
}

}  // namespace tvnet
