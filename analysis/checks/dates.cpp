#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <string>

#include "analysis/checks/rules.hpp"
#include "model/base/text.hpp"
#include "model/base/words.hpp"

namespace tvnet {
namespace {

/// A way to write a date as one number. `pattern` has a letter for each digit, or for each run of digits if
/// there is a point.
struct DateForm {
  std::string_view pattern;
  std::string_view name;
};

constexpr std::array<DateForm, 8> date_forms{{{"d.m", "day.month"},
                                              {"m.d", "month.day"},
                                              {"y.m", "year.month"},
                                              {"m.y", "month.year"},
                                              {"ddmmyyyy", "ddmmyyyy"},
                                              {"mmddyyyy", "mmddyyyy"},
                                              {"ddmmyy", "ddmmyy"},
                                              {"mmddyy", "mmddyy"}}};

/// As yyyymmdd, with 0 for what the form lacks.
std::optional<int> date_in_form(const std::string& label, std::string_view pattern) {
  const std::size_t point = label.find_first_of(".,");
  std::string letters(pattern);
  if (pattern[1] == '.') {
    if (point == std::string::npos) return std::nullopt;
    letters = std::string(point, pattern[0]) + '.' + std::string(label.size() - point - 1, pattern[2]);
  } else if (label.size() + 1 == letters.size()) {
    letters.erase(0, 1);
  }
  if (letters.size() != label.size()) return std::nullopt;
  const auto part = [&](char letter, int least, int most) {
    const std::size_t first = letters.find(letter);
    if (first == std::string::npos) return pattern.find(letter) == std::string_view::npos ? 0 : -1;
    const std::string digits = label.substr(first, letters.rfind(letter) + 1 - first);
    const bool fits = is_digits(digits) && digits.size() <= std::to_string(most).size();
    return fits && std::stoi(digits) >= least && std::stoi(digits) <= most ? std::stoi(digits) : -1;
  };
  const int year = pattern.size() == 6 ? part('y', 0, 99) : part('y', 1950, 2099);
  const int month = part('m', 1, 12);
  const int day = part('d', 1, 31);
  return std::min({year, month, day}) < 0 ? std::nullopt : std::optional(year * 10000 + month * 100 + day);
}

/// Whether sorting the numbers fails to sort the dates, or makes two of them one.
bool sorts_wrongly(const std::vector<int>& dates, const std::vector<double>& numbers) {
  for (std::size_t i = 0; i < dates.size(); ++i) {
    for (std::size_t j = 0; j < dates.size(); ++j) {
      if (dates[i] < dates[j] && numbers[i] >= numbers[j]) return true;
    }
  }
  return false;
}

/// Days from 1900, as a spreadsheet counts them, that fall on MARCH1 to 11, SEPT1 to 15 or DEC1.
bool is_serial_date(const std::string& name) {
  using namespace std::chrono;
  if (name.size() != 5 || !is_digits(name) || name < "36526" || name > "54789") return false;
  const year_month_day date(sys_days(1899y / December / 30) + days(std::stoi(name)));
  const unsigned last = date.month() == March       ? 11
                        : date.month() == September ? 15
                                                    : date.month() == December;
  return date.day() <= day(last);
}

/// 1-Mar, 02.Sep.21, Mar-01, 2021-03-01 00:00:00, 3/1/2021. But Oct-4 and the worm's sep-1 are genes.
bool is_written_date(const std::string& name) {
  if (name.size() < 5 || name.find_first_of("-./ ") > 4) return false;
  const std::vector<std::string> words = words_of(name);
  if (words.size() < 2) return false;
  const auto is_month = [](const std::string& word) {
    return is_one_of(word, "feb mar march mrz apr sep sept oct okt nov dec dez");
  };
  const auto is_small = [](const std::string& word) { return is_digits(word) && word.size() <= 2; };
  const auto is_year = [](const std::string& word) { return word.size() == 4 && word.starts_with("20"); };
  if (is_month(words[1])) return is_small(words[0]) || is_year(words[0]);
  if (is_month(words[0])) return name[0] <= 'Z' && is_small(words[1]) && words[1].size() == 2;
  if (words.size() < 3 || !is_small(words[1])) return false;
  return is_year(words[0]) ? is_digits(words[2].substr(0, 2))
                           : is_small(words[0]) &&
                                 (is_year(words[2]) || (is_small(words[2]) && name[words[0].size()] == '/'));
}

}  // namespace

Finding times_that_are_dates(const Survey& survey) {
  const std::vector<std::string>& labels = survey.data.times;
  if (labels.size() < 2 || std::ssize(labels) > max_time_groups) return std::nullopt;
  std::vector<double> numbers;
  numbers.reserve(labels.size());
  for (const std::string& label : labels) numbers.push_back(number_in_label(label).value_or(0));
  const bool called_date = std::ranges::any_of(words_of(survey.data.time_name), [](const std::string& word) {
    return word.ends_with("date") || is_one_of(word, "dates datum fecha");
  });
  const bool padded = std::ranges::any_of(labels, [](const std::string& label) { return label[0] == '0'; });
  const bool in_quarters =
      std::ranges::all_of(numbers, [](double time) { return std::fmod(time, 0.25) == 0; });

  for (const auto& [pattern, name] : date_forms) {
    std::vector<int> dates;
    dates.reserve(labels.size());
    for (const std::string& label : labels) dates.push_back(date_in_form(label, pattern).value_or(0));
    if (std::ranges::count(dates, 0) > 0) continue;
    // 9.25 and 9.5 are also days of an embryo, so more must speak for dates: a year, a name, or the rows'
    // order.
    const bool has_year = std::ranges::min(dates) > 1000 * 10000;
    const bool surely = has_year || padded || (called_date && pattern.size() == 3);
    const bool passes_new_year = surely && !has_year && !std::ranges::is_sorted(numbers);
    const bool rows_agree =
        dates.size() > 2 && std::ranges::is_sorted(dates) && !(in_quarters && pattern.size() == 3);
    if (!passes_new_year && !((surely || rows_agree) && sorts_wrongly(dates, numbers))) continue;
    return fmt::format(
        "The times {} may be dates ({}), but were sorted as numbers. The groups may then be in the wrong "
        "order, and so may every change. List them from first to last with <<order A,B,C>>, or give days "
        "since the start.",
        cite_some(labels, 6), name);
  }
  return std::nullopt;
}

Finding gene_names_that_are_dates(const Survey& survey) {
  const std::span<const std::string> genes = survey.data.genes;
  // Among numbered genes, a number is no sign.
  const bool numbered =
      std::ranges::count_if(genes, is_digits) > 2 * std::ranges::count_if(genes, is_serial_date) ||
      std::ranges::all_of(genes, is_digits);
  std::vector<std::string> dates;
  for (const std::string& name : genes) {
    if (is_written_date(name) || (!numbered && is_serial_date(name))) dates.push_back(name);
  }
  if (dates.empty()) return std::nullopt;
  return fmt::format(
      "Found {} that a spreadsheet seems to have turned into a date: {}. No list or reference will match "
      "them; restore the symbols, such as MARCHF1 and SEPTIN2.",
      count_of(dates.size(), "gene name"), cite_some(dates));
}

}  // namespace tvnet
