#include "analysis/report/html/script_json.hpp"

#include <array>
#include <charconv>

#include "model/base/decimal.hpp"

namespace tvnet {
namespace {

template <typename Number, typename... Format>
double as_written(Number value, Format... format) {
  std::array<char, 32> text{};
  const char* const end = std::to_chars(text.data(), text.data() + text.size(), value, format...).ptr;
  double written = value;
  read_decimal(text.data(), end, written);
  return written;
}

}  // namespace

std::string script_json(const nlohmann::json& value) {
  const std::string json = value.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  std::string safe;
  safe.reserve(json.size());
  // Only "</script" and "<!--" mean anything to HTML here, and JSON has '<' only inside strings.
  for (const char c : json) {
    if (c == '<') {
      safe += "\\u003c";
    } else {
      safe += c;
    }
  }
  return safe;
}

double six_digits(double value) { return as_written(value, std::chars_format::general, 6); }

double shortest_decimal(float value) { return as_written(value); }

}  // namespace tvnet
