#include "experiments/interfaces/memory/named_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <variant>

#include "experiments/engine/files/suggest.hpp"
#include "experiments/input/text/words.hpp"
#include "model/base/error.hpp"

namespace tvnet::memory {
namespace {

using GivenNumbers = std::vector<double>;
using GivenTexts = std::vector<std::string>;

[[noreturn]] void refuse_given(const std::string& name, const Given& given, std::string_view expected) {
  std::string shown;
  if (const auto* texts = std::get_if<GivenTexts>(&given)) {
    shown = cite_some(*texts);
  } else if (const auto* numbers = std::get_if<GivenNumbers>(&given)) {
    shown = numbers->size() == 1 ? to_text(numbers->front()) : fmt::format("{} numbers", numbers->size());
  } else {
    shown = to_text(std::get<bool>(given));
  }
  throw InputError(
      fmt::format("`{}` is {}, but must be {}", name, shown.empty() ? "empty" : shown, expected));
}

template <typename Item>
std::optional<Item> only_item(const std::string& name, const std::optional<Given>& given,
                              std::string_view expected) {
  if (!given) return std::nullopt;
  const auto* items = std::get_if<std::vector<Item>>(&*given);
  if (items == nullptr || items->size() != 1) refuse_given(name, *given, expected);
  return items->front();
}

Value parameter_value(const Parameter& parameter, const Given& given) {
  if (const auto* flag = std::get_if<bool>(&given)) return *flag;
  const auto* numbers = std::get_if<GivenNumbers>(&given);
  if (numbers == nullptr) return *only_item<std::string>(parameter.key, given, allowed_values(parameter));
  if (numbers->size() == 1 && parameter.type != ParameterType::reals) return numbers->front();
  return *numbers;
}

}  // namespace

NamedValues::NamedValues(Request& request, const std::string& part)
    : values_(std::move(request.parts[part])) {}

bool NamedValues::has_none(const std::string& name) const {
  return has(name) && (values_.at(name) == Given(GivenTexts()) || values_.at(name) == Given(GivenNumbers()));
}

std::vector<std::string> NamedValues::names() const {
  std::vector<std::string> names;
  names.reserve(values_.size());
  for (const auto& [name, given] : values_) names.push_back(name);
  return names;
}

std::optional<Given> NamedValues::take(const std::string& name) {
  asked_.push_back(name);
  auto entry = values_.extract(name);
  return entry ? std::optional(std::move(entry.mapped())) : std::nullopt;
}

std::optional<bool> NamedValues::flag(const std::string& name) {
  const std::optional<Given> given = take(name);
  if (!given) return std::nullopt;
  if (!std::holds_alternative<bool>(*given)) refuse_given(name, *given, "true or false");
  return std::get<bool>(*given);
}

std::optional<double> NamedValues::number(const std::string& name) {
  return only_item<double>(name, take(name), "a number");
}

std::optional<double> NamedValues::whole_number(const std::string& name, double largest) {
  const std::optional<double> value = number(name);
  if (value && !(std::abs(*value) <= largest && *value == std::trunc(*value)))
    refuse_given(name, GivenNumbers{*value}, fmt::format("a whole number, up to {:.0f}", largest));
  return value;
}

std::optional<int> NamedValues::integer(const std::string& name) {
  const std::optional<double> value = whole_number(name, std::numeric_limits<int>::max());
  return value ? std::optional(static_cast<int>(*value)) : std::nullopt;
}

std::int64_t NamedValues::seed() {
  // A larger one may have been rounded on its way here.
  return static_cast<std::int64_t>(whole_number("seed", 0x1p53 - 1).value_or(1));
}

std::optional<std::string> NamedValues::text(const std::string& name) {
  return only_item<std::string>(name, take(name), "one text");
}

std::vector<std::string> NamedValues::texts(const std::string& name) {
  std::optional<Given> given = take(name);
  if (!given) return {};
  if (auto* texts = std::get_if<GivenTexts>(&*given)) return std::move(*texts);
  if (std::holds_alternative<bool>(*given)) refuse_given(name, *given, "names");
  GivenTexts texts;
  for (const double number : std::get<GivenNumbers>(*given))
    texts.push_back(std::isnan(number) ? "" : fmt::format("{}", number));
  return texts;
}

std::vector<double> NamedValues::numbers(const std::string& name) {
  std::optional<Given> given = take(name);
  if (!given) return {};
  if (!std::holds_alternative<GivenNumbers>(*given)) refuse_given(name, *given, "numbers");
  return std::get<GivenNumbers>(*std::move(given));
}

Values NamedValues::rest(std::span<const Parameter> parameters) {
  Values values;
  for (const auto& [name, given] : std::exchange(values_, {})) {
    const auto parameter = std::ranges::find(parameters, name, &Parameter::key);
    if (parameter == parameters.end()) {
      for (const Parameter& known : parameters) {
        if (std::ranges::count(asked_, known.key) == 0) asked_.push_back(known.key);
      }
      throw InputError(fmt::format("there is no argument {}{}", cite(name), did_you_mean(name, asked_)));
    }
    values[name] = parameter_value(*parameter, given);
  }
  return values;
}

}  // namespace tvnet::memory
