#pragma once

#include <cstddef>
#include <string>
#include <utility>

namespace tvnet {

/// The most genes, cells, rows of a table or fields in a row.
inline constexpr std::size_t max_dimension = 10'000'000;
/// The most values of a matrix that are not zero.
inline constexpr std::size_t max_stored_values = 4'000'000'000;
/// The most values of a dense array, with its zeros.
inline constexpr std::size_t max_dense_values = 20'000'000'000;
inline constexpr std::size_t max_gene_list_rows = 1'000'000;
inline constexpr std::size_t max_samples = 10'000;

/// The longest line, or quoted field, of a matrix; and of any other text file.
inline constexpr std::size_t max_matrix_line_bytes = std::size_t{128} << 20;
inline constexpr std::size_t max_line_bytes = std::size_t{16} << 20;
/// The longest stretch of a table's line without a separator.
inline constexpr std::size_t max_field_bytes = std::size_t{1} << 20;

/// Counts what a reader is about to keep of a file. Throws InputError, naming the limit, once that is more
/// values than a matrix may have or more memory than the process may use.
class MemoryBudget {
 public:
  explicit MemoryBudget(std::string source) : source_(std::move(source)) {}

  /// `copies` is 2 for values that will be transposed.
  void add_values(std::size_t count, std::size_t copies = 1);
  /// `count` strings with that many bytes of text among them.
  void add_texts(std::size_t count, std::size_t bytes);

 private:
  void add_bytes(std::size_t bytes);

  std::string source_;
  std::size_t values_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace tvnet
