#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace tvnet {

/// Compact JSON that cannot end the script element that holds it. A number that is not finite becomes null,
/// and bytes that are not UTF-8 become U+FFFD.
std::string script_json(const nlohmann::json& value);

/// The value at six significant digits, which keeps a page small.
double six_digits(double value);

/// The shortest decimal that reads as this float: 0.05 for 0.05F, where a cast gives 0.05000000074505806.
double shortest_decimal(float value);

template <typename Items, typename ToJson>
nlohmann::json json_array(const Items& items, ToJson to_json) {
  nlohmann::json::array_t array;
  array.reserve(items.size());
  for (const auto& item : items) array.emplace_back(to_json(item));
  return array;
}

}  // namespace tvnet
