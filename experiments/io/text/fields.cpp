#include "experiments/io/text/fields.hpp"

#include "experiments/io/text/words.hpp"

namespace tvnet {
namespace {

/// Moves the text between the quote at `in` and its closing quote to `out`. False if there is none.
bool unquote(char*& in, const char* end, char*& out) {
  for (++in; in != end; ++in) {
    if (*in == '"') {
      ++in;
      if (in == end || *in != '"') return true;
    }
    *out++ = *in;
  }
  return false;
}

}  // namespace

bool split_fields(std::string& record, char separator, RowFields& fields) {
  fields.clear();
  char* in = record.data();
  const char* const end = in + record.size();
  while (fields.size() <= max_dimension) {
    while (in != end && *in == ' ') ++in;
    if (in == end && separator == ' ') break;
    char* const start = in;
    char* out = in;
    if (in != end && *in == '"' && !unquote(in, end, out)) return false;
    while (in != end && *in != separator) *out++ = *in++;
    fields.push_back(trim_blanks({start, static_cast<std::size_t>(out - start)}));
    if (in == end) break;
    ++in;
  }
  return true;
}

bool closes_quote(std::string_view line) {
  for (std::size_t at = line.find('"'); at != std::string_view::npos; at = line.find('"', at + 2)) {
    if (at + 1 == line.size() || line[at + 1] != '"') return true;
  }
  return false;
}

std::size_t filled_width(const RowFields& fields) {
  std::size_t width = fields.size();
  while (width > 0 && fields[width - 1].empty()) --width;
  return width;
}

std::size_t text_bytes(const RowFields& fields) {
  std::size_t bytes = 0;
  for (const std::string_view field : fields) bytes += field.size();
  return bytes;
}

}  // namespace tvnet
