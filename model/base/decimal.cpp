#include "model/base/decimal.hpp"

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <cmath>
#include <cstdlib>
#include <string>
#include <system_error>
#if __has_include(<xlocale.h>)
#include <xlocale.h>
#endif

namespace tvnet {

std::from_chars_result read_decimal_by_strtod(const char* first, const char* last, double& value) {
  static const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
  // Unlike from_chars, strtod would also take blanks, a plus sign and hexadecimal digits.
  const std::string text(first, std::find_if(first, last, [](char c) { return c == 'x' || c == 'X'; }));
  if (text.find_first_of("+ \t\n\v\f\r") == 0) return {first, std::errc::invalid_argument};
  char* end = nullptr;
  errno = 0;
  const double read = strtod_l(text.c_str(), &end, plain);
  if (end == text.c_str()) return {first, std::errc::invalid_argument};
  const char* const stop = first + (end - text.c_str());
  if (errno == ERANGE && (read == 0 || std::isinf(read))) return {stop, std::errc::result_out_of_range};
  value = read;
  return {stop, std::errc()};
}

}  // namespace tvnet
