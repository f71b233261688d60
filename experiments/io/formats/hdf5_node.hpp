#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tvnet {

/// Whether the path is a regular file in HDF5's format.
bool is_hdf5(const std::string& path);

/// A group or an array in an HDF5 file that is open for reading. Every failure is an InputError that names
/// the file and the node. For one thread at a time, as the HDF5 library is.
class Hdf5Node {
 public:
  /// The file's root group.
  static Hdf5Node open(const std::string& path);

  [[nodiscard]] bool is_group() const;
  [[nodiscard]] bool has(const std::string& child) const;
  [[nodiscard]] Hdf5Node operator[](const std::string& child) const;
  [[nodiscard]] std::vector<std::string> children() const;
  /// Nothing if there is no such attribute, or if it is not one string.
  [[nodiscard]] std::optional<std::string> attribute(const std::string& name) const;
  /// Empty if there is no such attribute, or if it holds no strings.
  [[nodiscard]] std::vector<std::string> attribute_texts(const std::string& name) const;
  /// Whether the attribute is there, and is true or a number other than zero.
  [[nodiscard]] bool flag(const std::string& name) const;

  [[nodiscard]] std::vector<std::size_t> shape() const;
  /// The length of an array of one dimension.
  [[nodiscard]] std::size_t length() const;
  /// How many rows to read at a time: a few million values, in whole chunks.
  [[nodiscard]] std::size_t block_rows() const;
  /// The rows of a numeric array from `first` on.
  [[nodiscard]] std::vector<double> numbers(std::size_t first, std::size_t rows) const;

  /// The fields of an array of records; empty for any other node.
  [[nodiscard]] std::vector<std::string> fields() const;
  /// An array of one dimension, or one field of its records, as UTF-8. A number becomes the shortest text
  /// that reads back the same in its own precision, which is what pandas writes to CSV.
  [[nodiscard]] std::vector<std::string> texts(const std::string& field = {}) const;

  /// "data.h5ad: /X".
  [[nodiscard]] std::string place() const;
  /// Throws InputError: "data.h5ad: /X PROBLEM".
  [[noreturn]] void refuse(std::string_view problem) const;

 private:
  Hdf5Node(std::int64_t id, std::string source, std::string path);

  std::shared_ptr<const std::int64_t> id_;
  std::string source_;
  std::string path_;
};

}  // namespace tvnet
