#include "model/base/decimal.hpp"

#include <doctest/doctest.h>

#include <limits>
#include <string_view>
#include <system_error>

namespace tvnet {

TEST_CASE("a decimal is read alike by the standard library and by strtod") {
  struct Reading {
    std::string_view text;
    int length;
    double value;
    std::errc error;
  };
  constexpr double untouched = 7;
  for (const auto read : {read_decimal, read_decimal_by_strtod}) {
    for (const Reading& expected : {Reading{"-0.1e2h", 6, -10, {}},
                                    {std::string_view("125", 2), 2, 12, {}},
                                    {"1,5", 1, 1, {}},
                                    {"0x10", 1, 0, {}},
                                    {"Inf", 3, std::numeric_limits<double>::infinity(), {}},
                                    {"1e999", 5, untouched, std::errc::result_out_of_range},
                                    {"1e-999", 6, untouched, std::errc::result_out_of_range},
                                    {"+1", 0, untouched, std::errc::invalid_argument},
                                    {" 1", 0, untouched, std::errc::invalid_argument},
                                    {"", 0, untouched, std::errc::invalid_argument}}) {
      const std::string_view text = expected.text;
      double value = untouched;
      const auto [end, error] = read(text.data(), text.data() + text.size(), value);
      CHECK(end - text.data() == expected.length);
      CHECK(value == expected.value);
      CHECK(error == expected.error);
    }
  }
}

}  // namespace tvnet
