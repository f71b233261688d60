#include "model/base/text.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <unordered_map>

namespace tvnet {

std::string fold_case(std::string_view text) {
  std::string folded(text);
  for (char& c : folded) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return folded;
}

std::string abridge(std::string_view text, std::size_t max_bytes) {
  if (text.size() <= max_bytes) return std::string(text);
  std::size_t length = max_bytes;
  while (length > 0 && continues_character(text[length])) --length;
  return std::string(text.substr(0, length)) + "...";
}

std::string count_of(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string clean_file_name(std::string_view text, const FileNameRule& rule) {
  std::string name;
  for (const char c : text.substr(0, rule.max_bytes)) {
    const bool is_plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
    const bool is_kept_punctuation = rule.punctuation.find(c) != std::string_view::npos &&
                                     (rule.may_start_with_punctuation || !name.empty());
    const bool is_kept_non_ascii = rule.keeps_non_ascii && static_cast<unsigned char>(c) >= 0x80;
    name += is_plain || is_kept_punctuation || is_kept_non_ascii ? c : '_';
  }
  return name;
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

std::string aligned_table(const std::vector<std::vector<std::string>>& lines) {
  const auto character_count = [](const std::string& text) {
    return text.size() - std::ranges::count_if(text, continues_character);
  };
  std::vector<std::size_t> widths(lines.front().size());
  for (auto line = lines.begin() + 1; line != lines.end(); ++line) {
    for (std::size_t i = 0; i < widths.size(); ++i)
      widths[i] = std::max(widths[i], character_count((*line)[i]));
  }
  std::string text;
  for (const std::vector<std::string>& line : lines) {
    for (std::size_t i = 0; i < widths.size(); ++i) {
      if (widths[i] == 0) continue;
      const std::size_t width = std::max(widths[i], character_count(lines.front()[i]));
      text += line[i] + std::string(width + 2 - character_count(line[i]), ' ');
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

std::vector<int> positions_among(std::span<const std::string> names, std::span<const std::string> others) {
  if (names.empty()) return {};
  std::unordered_map<std::string_view, int> known;
  for (int i = 0; i < std::ssize(others); ++i) known.emplace(others[i], i);
  std::vector<int> positions;
  for (const std::string& name : names) {
    const auto found = known.find(name);
    positions.push_back(found == known.end() ? -1 : found->second);
  }
  return positions;
}

}  // namespace tvnet
