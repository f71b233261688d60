#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tvnet {

enum class Listed { genes, cells };

/// A file that names the rows or the columns of a matrix, one on each line and in order. It may have a
/// header, row numbers and further columns. Without a header, those of genes are 10x's: identifier, symbol,
/// type.
class NameList {
 public:
  NameList(const std::filesystem::path& path, const std::string& encoding, Listed listed);

  /// With the header, until the list is settled.
  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  /// Whether there are that many rows, or one more of which the first can be a header.
  [[nodiscard]] bool fits(std::size_t count) const;
  /// Takes off the header, if the count shows one. Throws InputError unless it fits.
  void settle(std::size_t count, std::vector<std::string>& warnings);

  /// Of genes, the symbols if there are any.
  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] std::vector<std::string> identifiers() const;
  /// Such as "Gene Expression"; may be empty.
  [[nodiscard]] std::vector<std::string> types() const;
  /// Nothing unless the header has such a column.
  [[nodiscard]] std::optional<std::vector<std::string>> column_called(std::string_view name) const;

 private:
  [[nodiscard]] std::vector<std::string> column(std::size_t position) const;
  [[nodiscard]] std::optional<std::size_t> find_column(std::string_view words) const;

  std::string source_;
  Listed listed_;
  std::vector<std::string> header_;
  /// Each has a field. One that is short stands for itself with its last field repeated.
  std::vector<std::vector<std::string>> rows_;
  /// 1 if the first column holds row numbers.
  std::size_t first_ = 0;
  std::vector<std::string> warnings_;
};

}  // namespace tvnet
