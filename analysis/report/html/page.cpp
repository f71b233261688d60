#include "analysis/report/html/page.hpp"

#include <fmt/core.h>

#include <cmath>

namespace tvnet {

std::string page_head(std::string_view style, std::string_view data_json,
                      std::initializer_list<std::string_view> scripts) {
  std::string head = fmt::format(
      "<style>\n{}</style>\n<script>\n/*\n{}*/\n{}\n</script>\n<script>const pageData = {};</script>\n",
      page_asset(style), page_asset("d3_licence.txt"), page_asset("d3.min.js"), data_json);
  for (const std::string_view script : scripts)
    head += fmt::format("<script>\n{}</script>\n", page_asset(script));
  return head;
}

std::string json_string(std::string_view text) {
  constexpr std::string_view special = "\"\\<>&";
  std::string json = "\"";
  for (const char c : text) {
    if (static_cast<unsigned char>(c) < ' ' || special.find(c) != std::string_view::npos) {
      json += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      json += c;
    }
  }
  return json + '"';
}

std::string json_number(double value) { return std::isfinite(value) ? fmt::format("{:.6g}", value) : "null"; }

}  // namespace tvnet
