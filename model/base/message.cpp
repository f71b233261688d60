#include "model/base/message.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cstddef>

#include "model/base/text.hpp"

namespace tvnet {
namespace {

std::string spelled_option(std::string name, std::string_view value, Spelling spelling) {
  if (spelling == Spelling::flags) {
    std::ranges::replace(name, '_', '-');
    return fmt::format("--{}{}{}", name, value.empty() ? "" : " ", value);
  }
  const bool argument = spelling == Spelling::arguments;
  if (name == "no_header") return argument ? "`no_header`" : name;
  if (name.starts_with("no_"))
    return argument ? fmt::format("`{}` set to false", name.substr(3)) : name.substr(3) + " = false";
  const bool placeholder = value.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ,") == std::string_view::npos;
  if (!placeholder) {
    const bool bare =
        value.starts_with('\'') || value.find_first_not_of("0123456789.") == std::string_view::npos;
    name += (argument ? "=" : " = ") + (bare ? std::string(value) : cite(value));
  }
  return argument ? "`" + name + "`" : name;
}

}  // namespace

std::string spelled(std::string_view message, Spelling spelling) {
  constexpr std::string_view name_letters = "abcdefghijklmnopqrstuvwxyz0123456789_";
  std::string result;
  for (bool quoted = false; !message.empty();) {
    const std::size_t end =
        !quoted && message.starts_with("<<") ? message.find(">>") : std::string_view::npos;
    if (end != std::string_view::npos) {
      const std::string_view mark = message.substr(2, end - 2);
      const std::string_view name = mark.substr(0, mark.find(' '));
      if (!name.empty() && name.find_first_not_of(name_letters) == std::string_view::npos) {
        result +=
            spelled_option(std::string(name), mark.substr(std::min(name.size() + 1, mark.size())), spelling);
        message.remove_prefix(end + 2);
        continue;
      }
    }
    quoted = message.front() != '\n' && quoted != (message.front() == '"');
    result += message.front();
    message.remove_prefix(1);
  }
  return result;
}

std::vector<std::string> spelled(std::vector<std::string> messages, Spelling spelling) {
  for (std::string& message : messages) message = spelled(message, spelling);
  return messages;
}

}  // namespace tvnet
