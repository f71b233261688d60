#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tvnet {

/// A small delimited file with a header, as trimmed UTF-8 text.
struct TextTable {
  /// The file, for messages.
  std::string source;
  /// R's header that is one field short gets an empty first name.
  std::vector<std::string> header;
  /// Each as long as the header.
  std::vector<std::vector<std::string>> rows;
  /// The line of the file on which each row starts.
  std::vector<int> lines;
  /// Whether a comma in a number is its decimal mark.
  bool decimal_comma = false;
  std::vector<std::string> warnings;

  /// The column of that name, or else the only one that differs from it just in letter case.
  [[nodiscard]] std::optional<std::size_t> find_column(std::string_view name) const;
  /// The same, or an InputError that lists the columns.
  [[nodiscard]] std::size_t column(std::string_view name) const;
  /// Throws InputError, naming line and column, unless the field is a finite number.
  [[nodiscard]] double number(std::size_t row, std::size_t column) const;
};

/// Works out the encoding and the separator, and skips title, comment and blank rows. `encoding` is the code
/// page of text that is not Unicode. Throws InputError.
TextTable read_table(const std::filesystem::path& path, const std::string& encoding = {});

}  // namespace tvnet
