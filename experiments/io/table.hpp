#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <span>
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
  int header_line = 0;
  /// Each as long as the header.
  std::vector<std::vector<std::string>> rows;
  /// The line of the file on which each row starts.
  std::vector<int> lines;
  char separator = ',';
  std::vector<std::string> warnings;

  /// As find_name.
  [[nodiscard]] std::optional<std::size_t> find_column(std::string_view name) const;
  /// The same, or an InputError if no column, or more than one, has the name.
  [[nodiscard]] std::size_t column(std::string_view name) const;
  /// Throws InputError, naming line and column, unless the field is a finite number.
  [[nodiscard]] double number(std::size_t row, std::size_t column) const;
};

/// Works out the encoding and the separator, and skips title, comment and blank rows. `encoding` is the code
/// page of text that is not Unicode. The row that holds `expected_column`, if any, is the header. Throws
/// InputError.
TextTable read_table(const std::filesystem::path& path, const std::string& encoding = {},
                     std::string_view expected_column = {});

/// The position of a name, or else of the only one that differs from it just in letter case.
std::optional<std::size_t> find_name(std::span<const std::string> names, std::string_view name);

/// Throws the InputError for a column that is absent, with near matches and the columns that there are.
[[noreturn]] void refuse_column(std::string_view source, std::string_view name,
                                std::span<const std::string> columns, std::string_view advice = {});

}  // namespace tvnet
