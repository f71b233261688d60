#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace tvnet {

/// Whether a trimmed field is empty or says NA, NaN, n/a, null, None or the like.
bool means_missing(std::string_view field);

/// What R's missing integer becomes in a format that has none, and in tables exported from there.
inline constexpr std::string_view missing_integer = "-2147483648";

/// A trimmed field as a number, with a point or a comma as its decimal mark. A missing value is NaN; any
/// other text gives nothing.
std::optional<double> parse_number(std::string_view field);

/// Whether the field is a finite number.
bool is_number(std::string_view field);

/// Reads the numbers of one matrix or column, and sees to it that their commas can only be decimal marks.
class NumberReader {
 public:
  /// Semicolons between the fields are the sign of a locale with decimal commas.
  NumberReader(std::string source, char separator)
      : source_(std::move(source)), commas_sure_(separator == ';'), points_unsure_(separator == ';') {}

  /// As parse_number.
  std::optional<double> read(std::string_view field, int line);

  /// Throws InputError if the numbers mixed both marks, or if every comma might separate thousands: 1,234.
  /// The same for points between semicolons, where most numbers are whole and those stop in the hundreds.
  void check() const;

 private:
  struct Example {
    std::string text;
    int line = 0;
  };

  std::string source_;
  bool commas_sure_;
  Example point_;
  Example comma_;
  /// Between semicolons: no number so far shows that a point is a decimal mark.
  bool points_unsure_;
  bool has_hundreds_ = false;
  /// Whole numbers, less those with a point.
  std::ptrdiff_t whole_lead_ = 0;
};

}  // namespace tvnet
