#include "experiments/input/time_labels.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>
#include <utility>

#include "experiments/input/text/number.hpp"
#include "experiments/input/text/words.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

constexpr std::string_view time_prefixes =
    "e p d t h w day days hour hours hr week weeks wk month year time timepoint tp age stage gw pcw cs hh zt "
    "ct";
constexpr std::string_view other_units =
    "s sec m mo month months y yr year years hpf dpf hpi dpi dpa hpa dpc wpc pcw gw div ss somites";
/// With their lengths in minutes.
constexpr std::array<std::pair<std::string_view, double>, 4> convertible_units{{
    {"min mins minute minutes", 1},
    {"h hr hrs hour hours", 60},
    {"d day days", 24 * 60},
    {"w wk wks week weeks", 7 * 24 * 60},
}};

struct TimeLabel {
  std::string prefix;
  double number = 0;
  /// Empty for a unit that has `minutes`.
  std::string suffix;
  double minutes = 0;

  [[nodiscard]] bool is_bare() const { return prefix.empty() && suffix.empty() && minutes == 0; }
};

std::string without_spacing(std::string_view text) {
  std::string word = fold_case(text);
  std::erase_if(word, [](char c) { return c == ' ' || c == '_'; });
  return word;
}

/// Cuts at the label's last number.
std::optional<TimeLabel> split_label(std::string_view label) {
  if (is_number(label)) return TimeLabel{"", *parse_number(label), "", 0};
  constexpr std::string_view digits = "0123456789";
  const std::size_t end = label.find_last_of(digits) + 1;
  if (end == 0) return std::nullopt;
  std::size_t start = label.find_last_not_of("0123456789.,", end - 1) + 1;
  if (start > 0) start = label.find_first_of(digits, start);
  if (start == 1 && label[0] == '-') start = 0;
  const std::string_view number = label.substr(start, end - start);
  const bool may_be_thousands = number.size() > 4 && number[number.size() - 4] == ',';
  if (!is_number(number) || may_be_thousands) return std::nullopt;

  TimeLabel parts{without_spacing(label.substr(0, start)), *parse_number(number),
                  without_spacing(label.substr(end)), 0};
  for (const auto& [words, minutes] : convertible_units) {
    if (is_one_of(parts.suffix, words)) return TimeLabel{parts.prefix, parts.number, "", minutes};
  }
  const bool is_time = is_one_of(parts.prefix, time_prefixes) || is_one_of(parts.suffix, other_units);
  return is_time ? std::optional(parts) : std::nullopt;
}

}  // namespace

std::optional<std::vector<double>> times_of_labels(std::span<const std::string> labels) {
  std::vector<TimeLabel> parts;
  std::optional<TimeLabel> form;
  for (const std::string& label : labels) {
    const std::optional<TimeLabel> part = split_label(label);
    if (!part) return std::nullopt;
    parts.push_back(*part);
    if (part->is_bare() && part->number == 0) continue;
    if (!form) form = part;
    if (part->prefix != form->prefix || part->suffix != form->suffix ||
        (part->minutes > 0) != (form->minutes > 0)) {
      return std::nullopt;
    }
    form->minutes = std::min(form->minutes, part->minutes);
  }
  std::vector<double> times;
  for (const TimeLabel& part : parts) {
    times.push_back(part.minutes > 0 ? part.number * (part.minutes / form->minutes) : part.number);
    if (!std::isfinite(times.back())) return std::nullopt;
  }
  return times;
}

}  // namespace tvnet
