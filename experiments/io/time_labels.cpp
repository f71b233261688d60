#include "experiments/io/time_labels.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <string_view>
#include <utility>

#include "experiments/io/text/number.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

constexpr std::string_view time_prefixes =
    "e p d t h w day days hour hours hr week weeks wk month year time timepoint tp age stage gw pcw cs hh zt "
    "ct";
constexpr std::string_view other_units = "m pcw gw div ss somites";

struct TimeUnit {
  std::string_view words;
  double seconds = 0;
  /// Units may be mixed if they count from the same event: "pf" is fertilisation.
  std::string_view since{};
};

constexpr double hour_seconds = 3600;
constexpr double day_seconds = 24 * hour_seconds;
constexpr std::array<TimeUnit, 18> convertible_units{{
    {"s sec secs second seconds", 1},
    {"min mins minute minutes", 60},
    {"h hr hrs hour hours", hour_seconds},
    {"d day days", day_seconds},
    {"w wk wks week weeks", 7 * day_seconds},
    {"mo month months", 365.25 / 12 * day_seconds},
    {"y yr yrs year years", 365.25 * day_seconds},
    {"hpf", hour_seconds, "pf"},
    {"dpf", day_seconds, "pf"},
    {"wpf", 7 * day_seconds, "pf"},
    {"hpi", hour_seconds, "pi"},
    {"dpi", day_seconds, "pi"},
    {"wpi", 7 * day_seconds, "pi"},
    {"hpa", hour_seconds, "pa"},
    {"dpa", day_seconds, "pa"},
    {"hpc", hour_seconds, "pc"},
    {"dpc", day_seconds, "pc"},
    {"wpc", 7 * day_seconds, "pc"},
}};

struct TimeLabel {
  std::string prefix;
  double number = 0;
  /// For a unit that has `seconds`, what it counts from.
  std::string suffix;
  double seconds = 0;

  [[nodiscard]] bool is_bare() const { return prefix.empty() && suffix.empty() && seconds == 0; }
};

std::string without_spacing(std::string_view text) {
  std::string word = fold_case(text);
  std::erase_if(word, [](char c) { return c == ' ' || c == '_' || c == '=' || c == ':'; });
  return word;
}

/// The length of the minus sign at the end of what stands before a number; 0 if there is none.
std::size_t minus_length(std::string_view before, bool every_dash) {
  constexpr std::string_view minus_sign = "\u2212";
  if (before.ends_with(minus_sign)) return minus_sign.size();
  if (!before.ends_with('-')) return 0;
  before.remove_suffix(1);
  const bool apart =
      before.empty() || std::string_view(" _=:(").find(before.back()) != std::string_view::npos;
  return apart || every_dash ? 1 : 0;
}

/// Cuts at the label's last number.
std::optional<TimeLabel> split_label(std::string_view label, bool every_dash) {
  if (is_number(label)) return TimeLabel{"", *parse_number(label), "", 0};
  constexpr std::string_view digits = "0123456789";
  const std::size_t end = label.find_last_of(digits) + 1;
  if (end == 0) return std::nullopt;
  std::size_t start = label.find_last_not_of("0123456789.,", end - 1) + 1;
  if (start > 0) start = label.find_first_of(digits, start);
  start -= label.substr(0, start).ends_with('+') ? 1 : minus_length(label.substr(0, start), every_dash);
  const std::string_view number = label.substr(start, end - start);
  const bool may_be_thousands = number.size() > 4 && number[number.size() - 4] == ',';
  if (!is_number(number) || may_be_thousands) return std::nullopt;

  TimeLabel parts{without_spacing(label.substr(0, start)), *parse_number(number),
                  without_spacing(label.substr(end)), 0};
  // A single letter before the number is no unit that can be mixed: H9 is a cell line.
  const bool unit_first =
      parts.suffix.empty() && is_one_of(parts.prefix, "hour hours hr day days week weeks wk month year");
  for (const TimeUnit& unit : convertible_units) {
    if (unit_first && is_one_of(parts.prefix, unit.words))
      return TimeLabel{parts.prefix.ends_with('-') ? "-" : "", parts.number, "", unit.seconds};
    if (is_one_of(parts.suffix, unit.words))
      return TimeLabel{parts.prefix, parts.number, std::string(unit.since), unit.seconds};
  }
  const bool is_time = is_one_of(parts.prefix, time_prefixes) || is_one_of(parts.suffix, other_units);
  return is_time ? std::optional(parts) : std::nullopt;
}

std::optional<std::vector<double>> times_on_one_scale(std::span<const std::string> labels, bool every_dash) {
  std::vector<TimeLabel> parts;
  std::optional<TimeLabel> form;
  for (const std::string& label : labels) {
    const std::optional<TimeLabel> part = split_label(label, every_dash);
    if (!part) return std::nullopt;
    parts.push_back(*part);
    if (part->is_bare() && part->number == 0) continue;
    if (!form) form = part;
    if (part->prefix != form->prefix || part->suffix != form->suffix ||
        (part->seconds > 0) != (form->seconds > 0)) {
      return std::nullopt;
    }
    form->seconds = std::min(form->seconds, part->seconds);
  }
  std::vector<double> times;
  for (const TimeLabel& part : parts) {
    times.push_back(part.seconds > 0 ? part.number * (part.seconds / form->seconds) : part.number);
    if (!std::isfinite(times.back())) return std::nullopt;
  }
  return times;
}

/// The ends of "(0, 2.5]" or "[0,Inf)", as R's and pandas' cut() write them.
std::optional<std::pair<double, double>> interval_ends(std::string_view label) {
  if (std::ranges::count(label, ',') != 1 || (label.front() != '(' && label.front() != '[') ||
      (label.back() != ')' && label.back() != ']')) {
    return std::nullopt;
  }
  const std::size_t comma = label.find(',');
  const auto low = parse_number(trim_blanks(label.substr(1, comma - 1)));
  const auto high = parse_number(trim_blanks(label.substr(comma + 1, label.size() - comma - 2)));
  return low && high && *low <= *high ? std::optional(std::pair(*low, *high)) : std::nullopt;
}

/// An interval without an end is taken to be as wide as the others are on average.
std::optional<std::vector<double>> interval_middles(std::span<const std::string> labels) {
  std::vector<std::pair<double, double>> intervals;
  double widths = 0;
  int bounded = 0;
  for (const std::string& label : labels) {
    const auto ends = interval_ends(label);
    if (!ends) return std::nullopt;
    intervals.push_back(*ends);
    if (const double width = ends->second - ends->first; std::isfinite(width)) {
      widths += width;
      ++bounded;
    }
  }
  const double half = bounded > 0 ? widths / bounded / 2 : 0.5;
  std::vector<double> middles;
  for (const auto& [low, high] : intervals) {
    middles.push_back(std::isinf(low) ? high - half : std::isinf(high) ? low + half : low / 2 + high / 2);
    if (!std::isfinite(middles.back())) return std::nullopt;
  }
  std::ranges::sort(intervals);
  const auto overlap = [](const auto& a, const auto& b) { return a != b && a.second > b.first; };
  if (std::ranges::adjacent_find(intervals, overlap) != intervals.end()) return std::nullopt;
  return middles;
}

/// "rep2", "r2", "replicate 2".
bool names_replicate(std::string_view word) {
  const std::size_t digit = word.find_first_of("0123456789");
  return digit != std::string_view::npos && is_digits(word.substr(digit)) &&
         is_one_of(word.substr(0, digit), "r rep repl replicate biorep");
}

std::string without_replicate(std::string_view label) {
  constexpr std::string_view joints = "_ .-";
  const std::size_t first = label.find_first_of(joints);
  if (first == std::string_view::npos) return std::string(label);
  if (names_replicate(label.substr(0, first))) return std::string(label.substr(first + 1));
  std::size_t last = label.find_last_of(joints);
  if (const std::size_t before = label.substr(0, last).find_last_of(joints);
      before != std::string_view::npos && names_replicate(label.substr(before + 1))) {
    last = before;
  }
  const std::string_view mark = label.substr(last + 1);
  const std::string_view rest = label.substr(0, last);
  const bool has_time = rest.find_first_of("0123456789") != std::string_view::npos;
  const bool decimals = label[last] == '.' && is_digits(mark) && has_time && is_digits(rest.substr(last - 1));
  const bool is_mark = names_replicate(mark) || is_digits(mark) || mark.size() == 1;
  return std::string(has_time && is_mark && !decimals ? rest : label);
}

}  // namespace

std::optional<std::vector<double>> times_of_labels(std::span<const std::string> labels) {
  auto middles = interval_middles(labels);
  return middles ? std::move(middles) : times_on_one_scale(labels, false);
}

std::optional<std::vector<double>> rising_times(std::span<const std::string> labels) {
  for (const auto& times : {times_of_labels(labels), times_on_one_scale(labels, true)}) {
    if (times && std::ranges::adjacent_find(*times, std::greater_equal()) == times->end()) return times;
  }
  return std::nullopt;
}

std::optional<std::vector<std::string>> times_without_replicates(std::span<const std::string> labels) {
  std::vector<std::string> times(labels.begin(), labels.end());
  if (times_of_labels(times)) return times;
  std::ranges::transform(labels, times.begin(), without_replicate);
  return times_of_labels(times) ? std::optional(std::move(times)) : std::nullopt;
}

}  // namespace tvnet
