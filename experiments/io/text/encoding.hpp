#pragma once

#include <iconv.h>

#include <cstddef>
#include <string>
#include <string_view>

namespace tvnet {

/// The length of the longest beginning of the text that is valid UTF-8.
std::size_t valid_utf8_length(std::string_view text);

/// Keeps what is valid UTF-8, and reads every other byte as Windows-1252.
std::string repair_utf8(std::string_view text);

/// "UTF-16LE" or one of its kin, if a file's first bytes show it by a byte-order mark or by their zeros.
/// Otherwise empty.
std::string wide_encoding(std::string_view head);

/// What the first bytes show a file to be, if it is a known kind that is not text, and what to do about it.
/// Otherwise empty. The extension, such as ".rda", tells what is inside a packing that is not opened.
std::string_view binary_kind(std::string_view head, std::string_view extension);

/// Converts to UTF-8.
class Transcoder {
 public:
  /// Throws InputError for an encoding that iconv does not know.
  explicit Transcoder(const std::string& encoding);
  Transcoder(const Transcoder&) = delete;
  Transcoder& operator=(const Transcoder&) = delete;
  ~Transcoder();

  /// Appends to `out` until the bytes end or stop making characters, and returns how many it used.
  std::size_t append(std::string_view bytes, std::string& out);

 private:
  iconv_t converter_;
};

}  // namespace tvnet
