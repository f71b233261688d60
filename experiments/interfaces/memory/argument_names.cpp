#include "experiments/interfaces/memory/argument_names.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace tvnet::memory {
namespace {

/// Removes the letters, digits and dashes at the start of the text, and returns them.
std::string_view take_flag_word(std::string_view& text) {
  const std::string_view word =
      text.substr(0, text.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-"));
  text.remove_prefix(word.size());
  return word;
}

/// `text` starts behind a flag's dashes. It loses the flag, with a value or placeholder that follows.
std::string take_flag(std::string_view& text) {
  std::string name(take_flag_word(text));
  std::ranges::replace(name, '-', '_');
  for (const std::string_view placeholder : {" A,B,C", " N"}) {
    if (text.starts_with(placeholder)) text.remove_prefix(placeholder.size());
  }
  if (name.starts_with("no_")) return fmt::format("`{}` set to false", name.substr(3));
  if (name != "missing" || !(text.starts_with(" zero") || text.starts_with(" drop-")))
    return fmt::format("`{}`", name);
  text.remove_prefix(1);
  return fmt::format("`{}=\"{}\"`", name, take_flag_word(text));
}

}  // namespace

std::string with_argument_names(std::string_view message) {
  std::string result;
  bool quoted = false;
  while (!message.empty()) {
    const bool starts_word = result.empty() || result.back() == ' ' || result.back() == '(';
    if (!quoted && starts_word && message.starts_with("--") && message.size() > 2) {
      message.remove_prefix(2);
      result += take_flag(message);
      continue;
    }
    quoted = quoted != (message.front() == '"');
    result += message.front();
    message.remove_prefix(1);
  }
  return result;
}

}  // namespace tvnet::memory
