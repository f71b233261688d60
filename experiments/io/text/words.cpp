#include "experiments/io/text/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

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

void warn_of(std::vector<std::string>& warnings, std::string_view verb, std::span<const std::string> names,
             std::string_view noun, std::string_view rest, std::size_t shown) {
  if (names.empty()) return;
  warnings.push_back(
      fmt::format("{} {} {}: {}.", verb, count_of(names.size(), noun), rest, cite_some(names, shown)));
}

bool counts_rows(std::span<const std::string> fields) {
  std::size_t number = !fields.empty() && fields[0] == "0" ? 0 : 1;
  return std::ranges::all_of(fields,
                             [&](const std::string& field) { return field == std::to_string(number++); });
}

bool all_differ(std::span<const std::string> fields) {
  std::unordered_set<std::string_view> seen;
  return std::ranges::all_of(fields, [&](const std::string& field) { return seen.insert(field).second; });
}

}  // namespace tvnet
