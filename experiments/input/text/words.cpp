#include "experiments/input/text/words.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/base/text.hpp"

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

bool is_one_of(std::string_view name, std::string_view words) {
  std::string word = fold_case(name);
  std::erase_if(word, [](char c) { return std::string_view(" _-.#()").find(c) != std::string_view::npos; });
  return !word.empty() && fmt::format(" {} ", words).find(fmt::format(" {} ", word)) != std::string::npos;
}

std::string cite(std::string_view text) {
  std::string shown = abridge(text, 60);
  std::ranges::replace_if(
      shown, [](unsigned char c) { return c < 0x20 || c == 0x7F; }, '?');
  return fmt::format("\"{}\"", shown);
}

std::string cite_some(std::span<const std::string> names, std::size_t limit) {
  std::string list;
  for (const std::string& name : names.first(std::min(limit, names.size()))) {
    list += (list.empty() ? "" : ", ") + cite(name);
  }
  return names.size() > limit ? fmt::format("{} and {} more", list, names.size() - limit) : list;
}

void warn_of(std::vector<std::string>& warnings, std::string_view verb, std::span<const std::string> names,
             std::string_view noun, std::string_view rest) {
  if (names.empty()) return;
  warnings.push_back(
      fmt::format("{} {} {}: {}.", verb, count_of(names.size(), noun), rest, cite_some(names)));
}

}  // namespace tvnet
