#include "model/base/parameter.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "model/base/error.hpp"

namespace tvnet {
namespace {

std::string range_text(const Parameter& parameter) {
  const bool has_min = parameter.min > std::numeric_limits<double>::lowest();
  const bool has_max = parameter.max < std::numeric_limits<double>::max();
  if (has_min && has_max) return fmt::format(" from {} to {}", parameter.min, parameter.max);
  if (has_max) return fmt::format(" of at most {}", parameter.max);
  if (!has_min) return "";
  return fmt::format(" of at least {}{}", parameter.min, std::isinf(parameter.max) ? ", or inf" : "");
}

}  // namespace

std::string to_text(const Value& value) {
  if (const auto* flag = std::get_if<bool>(&value)) return *flag ? "true" : "false";
  if (const auto* number = std::get_if<double>(&value)) return fmt::format("{}", *number + 0.0);
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  if (const auto* list = std::get_if<std::vector<double>>(&value))
    return fmt::format("{}", fmt::join(*list, " "));
  return "";
}

std::string allowed_values(const Parameter& parameter) {
  const std::string words = fmt::format("\"{}\"", fmt::join(parameter.words, "\", \""));
  const std::string or_words = parameter.words.empty() ? "" : ", or " + words;
  switch (parameter.type) {
    case ParameterType::boolean:
      return "true or false";
    case ParameterType::integer:
      return "a whole number" + range_text(parameter) + or_words;
    case ParameterType::real:
      return "a number" + range_text(parameter) + or_words;
    case ParameterType::reals:
      return "a list of numbers" + range_text(parameter);
    case ParameterType::text:
      break;
  }
  return parameter.words.empty() ? "text" : "one of " + words;
}

bool is_allowed(const Parameter& parameter, const Value& value) {
  const auto in_range = [&](double number) { return number >= parameter.min && number <= parameter.max; };
  if (const auto* number = std::get_if<double>(&value)) {
    const bool whole = parameter.type == ParameterType::integer && *number == std::trunc(*number);
    return (whole || parameter.type == ParameterType::real) && in_range(*number);
  }
  if (const auto* text = std::get_if<std::string>(&value)) {
    if (parameter.words.empty()) return parameter.type == ParameterType::text;
    return std::ranges::find(parameter.words, *text) != parameter.words.end();
  }
  if (const auto* list = std::get_if<std::vector<double>>(&value)) {
    return parameter.type == ParameterType::reals && !list->empty() && std::ranges::all_of(*list, in_range);
  }
  return std::holds_alternative<bool>(value) ? parameter.type == ParameterType::boolean
                                             : value == parameter.fallback;
}

std::vector<Parameter> listed_if_set(std::vector<Parameter> parameters) {
  for (Parameter& parameter : parameters) parameter.listed_if_set = true;
  return parameters;
}

Settings::Settings(std::span<const Parameter> parameters)
    : parameters_(parameters.begin(), parameters.end()) {}

const Parameter& Settings::parameter(std::string_view key) const {
  const auto found = std::ranges::find(parameters_, key, &Parameter::key);
  if (found == parameters_.end()) throw InputError(fmt::format("there is no parameter \"{}\"", key));
  return *found;
}

Settings& Settings::set(std::string_view key, Value value) {
  const Parameter& spec = parameter(key);
  if (!is_allowed(spec, value)) {
    throw InputError(fmt::format("{} is {}, but must be {}", key, to_text(value), allowed_values(spec)));
  }
  if (value == spec.fallback) {
    changed_.erase(spec.key);
  } else {
    changed_[spec.key] = std::move(value);
  }
  return *this;
}

const Value& Settings::value(std::string_view key) const {
  const auto found = changed_.find(key);
  return found == changed_.end() ? parameter(key).fallback : found->second;
}

bool Settings::has(std::string_view key) const {
  return std::ranges::find(parameters_, key, &Parameter::key) != parameters_.end();
}

Settings Settings::part(std::span<const Parameter> parameters) const {
  Settings part(parameters);
  for (const auto& [key, changed] : changed_) {
    if (part.has(key)) part.set(key, changed);
  }
  return part;
}

std::vector<double> Settings::reals(std::string_view key) const {
  const auto* list = std::get_if<std::vector<double>>(&value(key));
  return list == nullptr ? std::vector<double>() : *list;
}

std::optional<double> Settings::number(std::string_view key) const {
  const auto* found = std::get_if<double>(&value(key));
  return found == nullptr ? std::nullopt : std::optional(*found);
}

Key Settings::hashed_into(Key key) const {
  for (const auto& [name, changed] : changed_) {
    if (const auto* found = std::get_if<double>(&changed)) {
      key = key.with(name, *found);
    } else if (const auto* list = std::get_if<std::vector<double>>(&changed)) {
      for (const double item : *list) key = key.with(name, item);
    } else {
      key = key.with(name, to_text(changed));
    }
  }
  return key;
}

}  // namespace tvnet
