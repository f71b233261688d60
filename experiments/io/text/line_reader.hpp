#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "experiments/io/limits.hpp"
#include "experiments/io/text/encoding.hpp"

struct gzFile_s;  // NOLINT(readability-identifier-naming): zlib's name

namespace tvnet {

/// Streams a text file, plain or gzipped, as lines of valid UTF-8. Every text reader stands on this one.
class LineReader {
 public:
  /// `code_page` is for lines that are not Unicode. Empty is Windows-1252, with a warning.
  explicit LineReader(const std::filesystem::path& path, const std::string& code_page = {},
                      std::size_t longest_line = max_line_bytes);

  /// The next line without its end (LF, CRLF or CR), valid until the next call.
  std::optional<std::string_view> next();

  [[nodiscard]] const std::string& source() const { return source_; }
  /// The number of the line that was read last.
  [[nodiscard]] int line() const { return line_; }
  /// Whether that line had an end.
  [[nodiscard]] bool ended() const { return ended_; }
  [[nodiscard]] std::size_t longest_line() const { return longest_line_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  bool read_bytes();
  /// Adds the file's next block to `text_`; false when there is none.
  bool fill();
  void unify_line_ends(std::size_t from);
  std::string_view decoded(std::string_view line);

  std::string source_;
  std::unique_ptr<gzFile_s, int (*)(gzFile_s*)> file_;
  std::size_t longest_line_;
  std::optional<Transcoder> wide_;
  std::optional<Transcoder> code_page_;
  /// Read, but not yet in `text_`.
  std::string bytes_;
  std::string text_;
  std::size_t position_ = 0;
  std::string recoded_;
  bool after_return_ = false;
  bool ended_ = false;
  int line_ = 0;
  std::vector<std::string> warnings_;
};

/// Throws InputError: "cells.csv, line 3: PROBLEM".
[[noreturn]] void refuse_line(std::string_view source, int line, std::string_view problem);

}  // namespace tvnet
