#pragma once

#include <charconv>

namespace tvnet {

/// std::from_chars for a double, by way of strtod in the C locale.
std::from_chars_result read_decimal_by_strtod(const char* first, const char* last, double& value);

/// std::from_chars for a double, which libc++ lacks before its version 20.
inline std::from_chars_result read_decimal(const char* first, const char* last, double& value) {
#ifdef __cpp_lib_to_chars
  return std::from_chars(first, last, value);
#else
  return read_decimal_by_strtod(first, last, value);
#endif
}

}  // namespace tvnet
