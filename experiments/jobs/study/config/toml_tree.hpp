#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "model/base/parameter.hpp"

namespace tvnet {

/// A TOML value with its place in the file. Only toml_tree.cpp knows the parser.
struct TomlNode {
  enum class Type : std::uint8_t { scalar, integer, date, list, table };

  Type type = Type::table;
  /// A list's items have the list's key.
  std::string key{};
  int line = 1;
  int column = 1;
  /// Set for a scalar and an integer.
  Value value{};
  /// An integer exactly, which `value` may round.
  std::int64_t integer = 0;
  /// In the order of the file.
  std::vector<TomlNode> children{};
};

/// The most brackets that may be open, and the most parts of a dotted key.
inline constexpr int max_toml_nesting = 8;

/// `text` is UTF-8, and `file` its name in messages. Throws InputError.
TomlNode parse_toml(std::string_view text, const std::string& file);

/// The value much as it was written, cut short if it is long.
std::string quote_value(const TomlNode& node);

/// Throws InputError: "FILE, line N: PROBLEM".
[[noreturn]] void refuse_line(const std::string& file, int line, std::string_view problem);

}  // namespace tvnet
