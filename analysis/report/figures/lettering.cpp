#include "analysis/report/figures/lettering.hpp"

#include <utf8.h>

#include <cstdint>

#include "model/base/text.hpp"

namespace tvnet {
namespace {

/// The length of the character that starts the text, or 0 if it is not one that XML allows.
std::size_t leading_character_bytes(std::string_view text) {
  const std::string_view head = text.substr(0, 4);
  auto next = head.begin();
  if (utf8::find_invalid(next, head.end()) == next) return 0;
  const std::uint32_t code = utf8::unchecked::next(next);
  return (code >= 0x80 && code < 0xa0) || (code & 0xfffe) == 0xfffe ? 0 : next - head.begin();
}

/// A character's width is put on its first byte.
double byte_width(char byte) {
  const auto code = static_cast<unsigned char>(byte);
  const auto among = [byte](std::string_view set) { return set.find(byte) != std::string_view::npos; };
  if (continues_character(byte)) return 0;
  if (code >= 0xe0 || among("mwMW@%")) return 0.97 * letter_size;
  if (among("=+<>#&~^")) return 0.84 * letter_size;
  if (among(" .,:;'!|ijlI")) return 0.32 * letter_size;
  if (among("()[]-/\\frt")) return 0.4 * letter_size;
  return (code >= 'A' && code <= 'Z' ? 0.72 : 0.63) * letter_size;
}

/// How many bytes fit. At least one character does.
std::size_t fitting_bytes(std::string_view text, double width) {
  double used = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    used += byte_width(text[i]);
    if (used > width && i > 0 && byte_width(text[i]) > 0) return i;
  }
  return text.size();
}

}  // namespace

std::string printable_text(std::string_view text) {
  std::string printable;
  while (!text.empty()) {
    const std::size_t bytes = leading_character_bytes(text);
    const bool is_control = bytes == 1 && (text.front() < ' ' || text.front() == '\x7f');
    printable += bytes == 0 ? "\uFFFD" : is_control ? " " : text.substr(0, bytes);
    text.remove_prefix(bytes == 0 ? 1 : bytes);
  }
  return printable;
}

double lettering_width(std::string_view text) {
  double width = 0;
  for (const char byte : text) width += byte_width(byte);
  return width;
}

std::vector<std::string> wrap_lettering(std::string_view text, double width, int max_lines) {
  const std::string printable = printable_text(text);
  std::vector<std::string> lines;
  for (std::string_view rest = printable; !rest.empty();) {
    std::size_t end = fitting_bytes(rest, width);
    if (end < rest.size() && std::ssize(lines) + 1 >= max_lines) {
      lines.push_back(std::string(rest.substr(0, fitting_bytes(rest, width - letter_size))) + "…");
      break;
    }
    if (end < rest.size()) {
      // A list such as "a = 1, b = 2" breaks between its items.
      const std::size_t comma = rest.rfind(", ", end - 1);
      const std::size_t space = comma != std::string_view::npos ? comma + 1 : rest.rfind(' ', end);
      if (space != std::string_view::npos && space > 0) end = space;
    }
    lines.emplace_back(rest.substr(0, end));
    rest.remove_prefix(end);
    if (rest.starts_with(' ')) rest.remove_prefix(1);
  }
  return lines;
}

}  // namespace tvnet
