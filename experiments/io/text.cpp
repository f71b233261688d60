#include "experiments/io/text.hpp"

#include <fmt/format.h>

#include "experiments/io/text/line_reader.hpp"
#include "model/base/error.hpp"

namespace tvnet {

std::string read_text(const std::filesystem::path& path, std::size_t max_bytes) {
  LineReader reader(path);
  std::string text;
  while (const auto line = reader.next()) {
    text += *line;
    if (reader.ended()) text += '\n';
    if (text.size() > max_bytes) {
      throw InputError(fmt::format("{} is too large: the limit is {} bytes", reader.source(), max_bytes));
    }
  }
  return text;
}

}  // namespace tvnet
