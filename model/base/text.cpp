#include "model/base/text.hpp"

#include <fmt/format.h>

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

}  // namespace tvnet
