#include "experiments/engine/files/csv.hpp"

#include <doctest/doctest.h>

#include <bit>
#include <cmath>
#include <cstdlib>
#include <limits>

#include "model/base/key.hpp"

namespace tvnet {

TEST_CASE("numbers are written in the forms that R and pandas read") {
  CHECK(format_number(0.1) == "0.1");
  CHECK(format_number(100000.0) == "100000");
  CHECK(format_number(-0.0) == "0");
  CHECK(format_number(1e-300) == "1e-300");
  CHECK(format_number(std::nan("")) == "NA");
  CHECK(format_number(-std::numeric_limits<double>::infinity(), 4) == "-Inf");
  CHECK(format_number(2.0 / 3, 4) == "0.6667");
  CHECK(format_number(0.5, 6) == "0.5");
}

TEST_CASE("any finite double reads back exactly") {
  for (int i = 0; i < 5000; ++i) {
    const auto value = std::bit_cast<double>(Key().with("bits", i).words()[0]);
    if (std::isfinite(value)) REQUIRE(std::strtod(format_number(value).c_str(), nullptr) == value);
  }
}

TEST_CASE("formulas are guarded, and numbers and plain names are not") {
  for (const std::string text : {"=1+1", "+A1", "-2+3", "@SUM(1)", "\tx", "-", "-inf", "'=x"}) {
    CHECK(guard_formula(text) == "'" + text);
  }
  for (const std::string text : {"", "SOX2", "-1.5", "+1e-3", "a=b", "'quoted'", "'"}) {
    CHECK(guard_formula(text) == text);
  }
}

TEST_CASE("the guard can be undone for every short string of awkward characters") {
  constexpr std::string_view alphabet = "'=-1a";
  std::vector<std::string> texts{""};
  for (std::size_t i = 0; texts[i].size() < 4; ++i) {
    for (const char c : alphabet) texts.push_back(texts[i] + c);
  }
  for (const std::string& text : texts) REQUIRE(unguard_formula(guard_formula(text)) == text);
}

TEST_CASE("a table is quoted as RFC 4180 says") {
  const TemporaryFolder folder;
  CsvWriter table(folder.path() / "t.csv", {"name", "value"});
  table.text("a,\"b\"").number(1.5).end_row();
  table.text("two\nlines").missing().end_row();
  table.text("=1+1").integer(-7).end_row();
  table.text("x;=1").text(" y").end_row();
  table.commit();
  CHECK(read_file(folder.path() / "t.csv") ==
        "name,value\n\"a,\"\"b\"\"\",1.5\n\"two\nlines\",NA\n'=1+1,-7\n\"x;=1\",\" y\"\n");
}

TEST_CASE("a row of the wrong length is a programming error") {
  const TemporaryFolder folder;
  CsvWriter table(folder.path() / "t.csv", {"a", "b"});
  CHECK_THROWS_AS(table.integer(1).end_row(), std::logic_error);
}

}  // namespace tvnet
