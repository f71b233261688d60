#include "experiments/io/text.hpp"

#include <rapidcheck.h>

#include <cmath>
#include <limits>

#include "experiments/io/table.hpp"
#include "experiments/io/text/encoding.hpp"
#include "experiments/io/text/number.hpp"
#include "tests/experiments/io/input_files.hpp"

namespace tvnet {
namespace {

template <typename Unit>
std::string wide_bytes(std::basic_string_view<Unit> text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t byte = 0; byte < sizeof(Unit); ++byte) {
      bytes += static_cast<char>(unit >> (8 * (big_endian ? sizeof(Unit) - 1 - byte : byte)));
    }
  }
  return bytes;
}

TEST_CASE_FIXTURE(InputFiles, "every encoding and line end gives the same UTF-8") {
  const std::string clean = "ab = \"é€\"\nc\n";
  for (const std::string& bytes :
       {clean, "\xEF\xBB\xBF" + clean, std::string("ab = \"\xE9\x80\"\r\nc\r\n"),
        std::string("ab = \"é\x80\"\rc\r"), wide_bytes<char16_t>(u"\uFEFFab = \"é€\"\r\nc\r\n", false),
        wide_bytes<char16_t>(u"\uFEFFab = \"é€\"\nc\n", true),
        wide_bytes<char16_t>(u"ab = \"é€\"\nc\n", false),
        wide_bytes<char32_t>(U"\uFEFFab = \"é€\"\nc\n", false),
        wide_bytes<char32_t>(U"\uFEFFab = \"é€\"\nc\n", true)}) {
    CHECK(read_text(write("a.txt", bytes)) == clean);
    CHECK(read_text(write("a.gz", bytes)) == clean);
  }
  CHECK(read_text(write("a.txt", "no end")) == "no end");
  CHECK(read_text(write("a.txt", "")).empty());
}

TEST_CASE_FIXTURE(InputFiles, "characters and line ends survive being cut between two blocks") {
  // Seven units a line, so the blocks' ends fall at every place in it.
  std::u16string wide = u"\uFEFF";
  std::string narrow;
  std::string clean;
  for (int line = 0; line < 36000; ++line) {
    wide += u"a\U0001F600bc\r\n";
    narrow += "a\U0001F600bc\r\n";
    clean += "a\U0001F600bc\n";
  }
  CHECK((read_text(write("wide.txt", wide_bytes<char16_t>(wide, false))) == clean));
  CHECK((read_text(write("narrow.txt", narrow)) == clean));
}

TEST_CASE_FIXTURE(InputFiles, "a file that is not text is refused for what it is") {
  CHECK_REFUSED(read_text(path("absent.csv")), "absent.csv: No such file");
  CHECK_REFUSED(read_text(path()), "Is a directory");
  CHECK_REFUSED(read_text(write("a.xlsx", "PK\x03\x04....")), "Excel workbook");
  CHECK_REFUSED(read_text(write("a.txt", std::string("one\ntw\0o", 8))), "line 2: a zero byte");
  CHECK_REFUSED(read_text(write("a.txt", "\xFF\xFEz")), "UTF-16 or UTF-32 text is damaged");
  CHECK_REFUSED(read_text(write("a.txt", "123456\n"), 5), "the limit is 5 bytes");
  const std::string packed = read_file(write("a.gz", "some text\nand more\n"));
  CHECK_REFUSED(read_text(write("cut.txt", packed.substr(0, packed.size() - 6))), "cut short");
}

TEST_CASE("overlong forms, surrogates and cut characters are not UTF-8") {
  for (const char* bad :
       {"\xC0\x80", "\xE0\x9F\xBF", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE2\x82", "\x80"}) {
    CHECK(valid_utf8_length(std::string("123456789é") + bad) == 11);
  }
}

TEST_CASE_FIXTURE(
    InputFiles, "another code page is read when it is named, and Windows-1252 is never assumed in silence") {
  const std::string file = write("a.csv", "name,x\n\xC4\xE0,1\n");
  CHECK(read_table(file, "windows-1251").rows[0][0] == "Да");
  CHECK(read_table(file, "windows-1251").warnings.empty());
  CHECK_SAYS(read_table(file).warnings.at(0), "line 2 has \"Äà\"");
  CHECK_REFUSED(read_table(file, "klingon"), "--encoding \"klingon\" is not known");
}

TEST_CASE("numbers are read as people and programs spell them") {
  for (const char* text : {"-1.5", "-1,5", "−1.5", "-15E-1", "-.15e+1"}) CHECK(parse_number(text) == -1.5);
  CHECK(parse_number("+2") == 2);
  CHECK(parse_number("1e-999") == 0);
  CHECK(parse_number("1e999") == std::numeric_limits<double>::infinity());
  for (const char* text : {"", "NA", "NaN", "n/a", "#N/A", "NULL"})
    CHECK(std::isnan(parse_number(text).value()));
  for (const char* text : {"1,234.5", "12h", "0x10", "+-1", "-", "1 2", "e5"}) CHECK(!parse_number(text));
}

TEST_CASE_FIXTURE(InputFiles, "any quoted fields come back as they were written, with any separator") {
  const auto field = rc::gen::container<std::string>(rc::gen::elementOf(std::string("ab1,;\t\"| #")));
  const bool holds = rc::check([&] {
    const char separator = *rc::gen::element(',', ';', '\t');
    const auto width = *rc::gen::inRange<std::size_t>(2, 5);
    std::vector<Names> rows(*rc::gen::inRange<std::size_t>(2, 5));
    std::string text;
    for (Names& row : rows) {
      while (row.size() < width) {
        row.push_back(&row == rows.data() ? "name"
                                          : "<" + *rc::gen::resize(6, field) + *rc::gen::element(">", "\n>"));
        text += '"';
        for (const char c : row.back()) text.append(c == '"' ? 2 : 1, c);
        text += {'"', row.size() < width ? separator : '\n'};
      }
    }
    const TextTable table = read_table(write("a.csv", text));
    RC_ASSERT(table.header == rows[0]);
    RC_ASSERT(table.rows == std::vector<Names>(rows.begin() + 1, rows.end()));
  });
  CHECK(holds);
}

TEST_CASE_FIXTURE(InputFiles, "a table names the line and column of what is wrong") {
  const TextTable table = read_table(write("a.csv", "gene;Score\n\nA;1,5\nB;high\n"));
  CHECK(table.number(0, table.column("score")) == 1.5);
  CHECK_REFUSED(table.number(1, 1), "line 4: \"high\" in column \"Score\"");
  CHECK_REFUSED(table.column("scores"), "did you mean \"Score\"");
  CHECK_REFUSED(read_table(write("a.csv", "a,b,c\n1,2,3\n4,5\n6,7,8\n")),
                "line 3: the row that starts with \"4\" has 2");
  CHECK_REFUSED(read_table(write("a.csv", "a,b\n1,2\n3,\"4\n5,6\n")), "line 3: a quotation mark");
  CHECK_REFUSED(read_table(write("a.csv", "\n ,\n")), "is empty");
}

}  // namespace
}  // namespace tvnet
