#include "experiments/jobs/study/config/toml_tree.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>

#include "model/base/error.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

std::string excerpt(std::string_view text) { return abridge(text, 70); }

[[noreturn]] void refuse_syntax(std::string_view text, const std::string& file, int line,
                                std::string_view problem) {
  for (int at = 1; at < line; ++at) text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
  refuse_line(file, line, fmt::format("{}\n  {}", problem, excerpt(text.substr(0, text.find('\n')))));
}

/// The position of the last character of the string or comment that starts at `at`.
std::size_t end_of_literal(std::string_view text, std::size_t at) {
  const char mark = text[at];
  if (mark == '#') return std::min(text.find('\n', at), text.size()) - 1;
  const std::string triple(3, mark);
  const bool multiline = text.substr(at).starts_with(triple);
  for (at += multiline ? 3 : 1; at < text.size(); ++at) {
    if (mark == '"' && text[at] == '\\') {
      ++at;
    } else if (multiline && text.substr(at).starts_with(triple)) {
      return std::min(text.find_first_not_of(mark, at), text.size()) - 1;
    } else if (!multiline && (text[at] == mark || text[at] == '\n')) {
      return at;
    }
  }
  return text.size();
}

/// toml++ 3.3 recurses once per part of a dotted key, with no limit, so depth is checked before it parses.
void check_nesting(std::string_view text, const std::string& file) {
  int brackets = 0;
  int parts = 1;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char next = text[at];
    if (next == '#' || next == '"' || next == '\'') at = end_of_literal(text, at);
    if (next == '[' || next == '{') ++brackets;
    if (next == ']' || next == '}') --brackets;
    if (next == '.') ++parts;
    if (next == ',' || next == '=' || next == '\n') parts = 1;
    if (std::max(brackets, parts) > max_toml_nesting) {
      refuse_syntax(text, file, 1 + static_cast<int>(std::ranges::count(text.substr(0, at), '\n')),
                    fmt::format("keys and lists may be nested {} deep at most", max_toml_nesting));
    }
  }
}

TomlNode plain_node(const toml::node& source, std::string_view key) {
  TomlNode node{.type = TomlNode::Type::scalar,
                .key = std::string(key),
                .line = std::max(1, static_cast<int>(source.source().begin.line)),
                .column = static_cast<int>(source.source().begin.column)};
  if (const auto* table = source.as_table()) {
    node.type = TomlNode::Type::table;
    for (const auto& [name, child] : *table) node.children.push_back(plain_node(child, name.str()));
    std::ranges::sort(node.children, {}, [](const TomlNode& it) { return std::pair(it.line, it.column); });
  } else if (const auto* list = source.as_array()) {
    node.type = TomlNode::Type::list;
    for (const toml::node& child : *list) node.children.push_back(plain_node(child, key));
  } else if (const auto* integer = source.as_integer()) {
    node.type = TomlNode::Type::integer;
    node.integer = integer->get();
    node.value = static_cast<double>(node.integer);
  } else if (const auto* real = source.as_floating_point()) {
    node.value = real->get();
  } else if (const auto* flag = source.as_boolean()) {
    node.value = flag->get();
  } else if (const auto* text = source.as_string()) {
    node.value = text->get();
  } else {
    node.type = TomlNode::Type::date;
  }
  return node;
}

}  // namespace

void refuse_line(const std::string& file, int line, std::string_view problem) {
  throw InputError(fmt::format("{}, line {}: {}", file, line, problem));
}

TomlNode parse_toml(std::string_view text, const std::string& file) {
  check_nesting(text, file);
  try {
    return plain_node(toml::parse(text), "");
  } catch (const toml::parse_error& error) {
    refuse_syntax(text, file, static_cast<int>(error.source().begin.line),
                  fmt::format("this is not valid TOML. {}", error.description()));
  }
}

std::string quote_value(const TomlNode& node) {
  if (node.type == TomlNode::Type::table) return "a table";
  if (node.type == TomlNode::Type::date) return "a date or time";
  if (const auto* text = std::get_if<std::string>(&node.value)) return fmt::format("\"{}\"", excerpt(*text));
  if (node.type != TomlNode::Type::list) return to_text(node.value);
  std::string items;
  for (const TomlNode& item : node.children) items += (items.empty() ? "" : ", ") + quote_value(item);
  return fmt::format("[{}]", excerpt(items));
}

}  // namespace tvnet
