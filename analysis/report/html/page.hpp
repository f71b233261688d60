#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

namespace tvnet {

/// A file of any assets folder in analysis/report, or d3.min.js, as it was when the program was built.
std::string_view page_asset(std::string_view name);

/// Markup for a page's head: the style sheet, d3 with its licence, `data_json` as the constant `pageData`,
/// and the scripts, in this order.
std::string page_head(std::string_view style, std::string_view data_json,
                      std::initializer_list<std::string_view> scripts);

/// A JSON string that cannot end the script element that holds it.
std::string json_string(std::string_view text);

/// Six significant digits, or null for a value that is not finite.
std::string json_number(double value);

template <typename Items, typename ToJson>
std::string json_array(const Items& items, ToJson to_json) {
  std::string json = "[";
  for (const auto& item : items) {
    if (json.size() > 1) json += ',';
    json += to_json(item);
  }
  return json + ']';
}

}  // namespace tvnet
