#include "experiments/io/text/number.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "experiments/io/text/line_reader.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/decimal.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

std::optional<double> plain_number(std::string_view text) {
  double value = 0;
  const auto [end, error] = read_decimal(text.data(), text.data() + text.size(), value);
  if (end != text.data() + text.size() || error == std::errc::invalid_argument) return std::nullopt;
  if (error != std::errc::result_out_of_range) return value;
  const std::size_t exponent = text.find_first_of("eE");
  const bool tiny = exponent != std::string_view::npos ? text[exponent + 1] == '-'
                                                       : text[text.find_first_not_of("-0")] == '.';
  return tiny ? 0 : std::numeric_limits<double>::infinity();
}

std::optional<double> respelled_number(std::string_view field) {
  if (means_missing(field)) return std::numeric_limits<double>::quiet_NaN();
  constexpr std::string_view minus_sign = "\u2212";
  std::string text(field);
  if (text.starts_with('+') && !text.starts_with("+-")) text.erase(0, 1);
  if (text.starts_with(minus_sign)) text.replace(0, minus_sign.size(), "-");
  std::ranges::replace(text, ',', '.');
  return plain_number(text);
}

bool may_group_thousands(std::string_view number, char mark) {
  const std::string_view digits = number.substr(number.find_first_of("0123456789,."));
  const std::size_t place = digits.find(mark);
  return place >= 1 && place <= 3 && digits[0] != '0' && digits.size() == place + 4;
}

}  // namespace

bool means_missing(std::string_view field) {
  constexpr std::array<std::string_view, 8> words{"", "na", "nan", "n/a", "#n/a", "<na>", "null", "none"};
  return field.size() <= 4 && std::ranges::find(words, fold_case(field)) != words.end();
}

std::optional<double> parse_number(std::string_view field) {
  const std::optional<double> value = plain_number(field);
  return value ? value : respelled_number(field);
}

bool is_number(std::string_view field) {
  const std::optional<double> value = parse_number(field);
  return value && std::isfinite(*value);
}

std::optional<double> NumberReader::read(std::string_view field, int line) {
  if (field.size() == 1 && field[0] == '0') return 0.0;
  std::optional<double> value = plain_number(field);
  if (!value) {
    value = respelled_number(field);
    if (value && field.find(',') != std::string_view::npos) {
      if (comma_.line == 0) comma_ = {std::string(field), line};
      commas_sure_ = commas_sure_ || !may_group_thousands(field, ',');
    }
  }
  if (value && point_.line == 0 && field.find('.') != std::string_view::npos)
    point_ = {std::string(field), line};
  if (points_unsure_ && value && std::isfinite(*value)) {
    const bool whole = field.find('.') == std::string_view::npos;
    points_unsure_ = whole ? std::abs(*value) < 1000 : may_group_thousands(field, '.');
    whole_lead_ += whole ? 1 : -1;
    has_hundreds_ = has_hundreds_ || (whole && *value >= 100);
  }
  return value;
}

void NumberReader::check() const {
  if (comma_.line == 0 && point_.line != 0 && points_unsure_ && has_hundreds_ && whole_lead_ > 0) {
    refuse_line(
        source_, point_.line,
        fmt::format("the point in {} may mark decimals or thousands; save the table with no thousands "
                    "separators, and with commas or tabs between its fields",
                    cite(point_.text)));
  }
  if (comma_.line == 0) return;
  if (point_.line != 0) {
    refuse_line(source_, comma_.line,
                fmt::format("{} has a comma, but {} on line {} has a point; use one decimal mark, and no "
                            "thousands separators",
                            cite(comma_.text), cite(point_.text), point_.line));
  }
  if (!commas_sure_) {
    refuse_line(source_, comma_.line,
                fmt::format("the comma in {} may mark decimals or thousands; use a decimal point, and no "
                            "thousands separators",
                            cite(comma_.text)));
  }
}

}  // namespace tvnet
