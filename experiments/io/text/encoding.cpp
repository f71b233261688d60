#include "experiments/io/text/encoding.hpp"

#include <fmt/format.h>
#include <utf8.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <utility>

#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"

namespace tvnet {

using namespace std::string_view_literals;

std::size_t valid_utf8_length(std::string_view text) {
  const auto is_ascii = [](unsigned char byte) { return byte < 0x80; };
  const char* at = text.data();
  const char* const end = at + text.size();
  while (at != end) {
    // Nearly all of a table is ASCII, which is passed over eight bytes at a time.
    std::uint64_t word = 0x80;
    if (end - at >= 8) std::memcpy(&word, at, sizeof word);
    if ((word & 0x8080808080808080) == 0) {
      at += sizeof word;
      continue;
    }
    const char* const first = std::find_if_not(at, end, is_ascii);
    // A character that this window cuts in two starts the next one.
    const char* const last = first + std::min<std::ptrdiff_t>(end - first, 64);
    at = utf8::find_invalid(first, last);
    if (at == first) break;
  }
  return at - text.data();
}

std::string repair_utf8(std::string_view text) {
  if (valid_utf8_length(text) == text.size()) return std::string(text);
  Transcoder western("WINDOWS-1252");
  std::string repaired;
  while (true) {
    const std::size_t valid = valid_utf8_length(text);
    repaired += text.substr(0, valid);
    if (valid == text.size()) return repaired;
    if (western.append(text.substr(valid, 1), repaired) == 0) repaired += "\uFFFD";
    text.remove_prefix(valid + 1);
  }
}

std::string wide_encoding(std::string_view head) {
  if (head.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (head.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (head.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (head.size() < 4) return {};
  if (head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0) return "UTF-16LE";
  if (head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0) return "UTF-16BE";
  return {};
}

std::string_view binary_kind(std::string_view head, std::string_view extension) {
  constexpr std::string_view r_data =
      "an R data file; load it in R, and save the matrix with write.csv() or Matrix::writeMM(), or the whole "
      "object as .h5ad";
  constexpr std::string_view pandas_data = "a Parquet or Feather file; save the table as CSV";
  constexpr std::string_view bzip2 = "compressed with bzip2; unpack it, or use gzip";
  constexpr std::array<std::pair<std::string_view, std::string_view>, 17> signatures{{
      {"PK\x03\x04", "an Excel workbook or a zip archive; save it as CSV, or unpack it"},
      {"\xD0\xCF\x11\xE0", "an Excel workbook; save it as CSV"},
      {"\x89HDF", "an HDF5 file, where text is expected; if it is gzipped, unpack it"},
      {"X\n\0\0"sv, r_data},
      {"RDX2\nX", r_data},
      {"RDX3\nX", r_data},
      {"RDA2\nA", r_data},
      {"RDA3\nA", r_data},
      {"\x0B\x0E\x0A\x0C", r_data},
      {"PAR1\x15", pandas_data},
      {"ARROW1\0"sv, pandas_data},
      {"\x93NUMPY", "a NumPy array; save it as CSV or .h5ad"},
      {"MATLAB 5.0 MAT-file", "a MATLAB file; save the matrix as CSV"},
      {"\xFD\x37zXZ", "compressed with xz; unpack it, or use gzip"},
      {"\x28\xB5\x2F\xFD", "compressed with zstd; unpack it, or use gzip"},
      {"7z\xBC\xAF", "a 7-Zip archive; unpack it"},
      {"version https://git-lfs", "a Git LFS pointer; get the data with git lfs pull"},
  }};
  const bool named_for_r = is_one_of(extension, "rda rds rdata robj");
  if (named_for_r && (head.starts_with("A\n2\n") || head.starts_with("A\n3\n"))) return r_data;
  // The fourth byte of bzip2 is its block size.
  std::string_view found =
      head.size() > 4 && head.starts_with("BZh") && head.substr(4).starts_with("1AY") ? bzip2 : "";
  for (const auto& [signature, kind] : signatures) {
    if (head.starts_with(signature)) found = kind;
  }
  if (!found.empty()) return named_for_r && found.starts_with("compressed") ? r_data : found;
  constexpr std::size_t tar_mark = 257;
  if (head.size() > tar_mark && head[tar_mark - 1] == 0 && head.substr(tar_mark).starts_with("ustar")) {
    return "a tar archive; unpack it";
  }
  return {};
}

Transcoder::Transcoder(const std::string& encoding) : converter_(iconv_open("UTF-8", encoding.c_str())) {
  if (reinterpret_cast<std::intptr_t>(converter_) == -1) {
    throw InputError(fmt::format(
        "<<encoding>> {} is not known; use a name from `iconv -l`, such as windows-1250", cite(encoding)));
  }
}

Transcoder::~Transcoder() { iconv_close(converter_); }

std::size_t Transcoder::append(std::string_view bytes, std::string& out) {
  char* from = const_cast<char*>(bytes.data());  // iconv does not write to its input.
  std::size_t left = bytes.size();
  const std::size_t start = out.size();
  std::size_t room = 4 * left + 8;
  out.resize(start + room);
  char* to = &out[start];
  iconv(converter_, &from, &left, &to, &room);
  // Some code pages hold a letter back in case an accent follows.
  if (left == 0) iconv(converter_, nullptr, nullptr, &to, &room);
  out.resize(out.size() - room);
  return bytes.size() - left;
}

}  // namespace tvnet
