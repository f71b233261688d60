#include "model/base/option.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <type_traits>

#include "model/base/error.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

template <typename T>
struct Held {
  using Type = T;
};
template <typename T>
struct Held<std::optional<T>> : Held<T> {};

}  // namespace

Option::Option(std::string name, Field where, std::string help, OptionRule rule)
    : parameter{std::move(name),       ParameterType::text, {}, rule.min, rule.max,
                std::move(rule.words), std::move(help)},
      field(where),
      required(rule.required),
      of_files(rule.of_files),
      bare(std::move(rule.bare)) {
  std::visit(
      [&]<typename T>(T*) {
        using Type = typename Held<T>::Type;
        if constexpr (std::is_same_v<Type, bool>) {
          parameter.type = ParameterType::boolean;
        } else if constexpr (std::is_integral_v<Type>) {
          // A larger number may have been rounded on its way into a double.
          const double largest = std::min(static_cast<double>(std::numeric_limits<Type>::max()), 0x1p53 - 1);
          parameter.type = ParameterType::integer;
          parameter.min = std::max(parameter.min, -largest);
          parameter.max = std::min(parameter.max, largest);
        } else if constexpr (std::is_same_v<Type, double>) {
          parameter.type = ParameterType::real;
        }
      },
      field);
  parameter.fallback = value();
}

std::vector<std::string>* Option::list() const {
  const auto* texts = std::get_if<std::vector<std::string>*>(&field);
  return texts == nullptr ? nullptr : *texts;
}

Value Option::value() const {
  return std::visit(
      [&]<typename T>(const T* held) -> Value {
        using Type = typename Held<T>::Type;
        if constexpr (std::is_arithmetic_v<Type>) {
          const std::optional<Type> number = *held;
          using Stored = std::conditional_t<std::is_same_v<Type, bool>, bool, double>;
          return number ? Value(static_cast<Stored>(*number)) : Value();
        } else if constexpr (std::is_same_v<T, std::string>) {
          return held->empty() ? Value() : Value(*held);
        } else {
          return parameter.fallback;
        }
      },
      field);
}

void Option::set(const Value& value) const {
  // A script may pass an empty variable for an option that has no default.
  const bool left_unset =
      value == Value(std::string()) && parameter.type == ParameterType::text && parameter.fallback == Value();
  if (!left_unset && !is_allowed(parameter, value)) {
    const bool is_text = std::holds_alternative<std::string>(value);
    throw InputError(fmt::format("<<{}>> is {}, but must be {}", name(),
                                 is_text ? cite(to_text(value)) : to_text(value), allowed_values(parameter)));
  }
  std::visit(
      [&]<typename T>(T* held) {
        using Type = typename Held<T>::Type;
        if constexpr (std::is_same_v<T, Values>) {
          (*held)[name()] = value;
        } else if constexpr (std::is_same_v<Type, bool> || std::is_same_v<Type, std::string>) {
          *held = std::get<Type>(value);
        } else if constexpr (std::is_arithmetic_v<Type>) {
          *held = static_cast<Type>(std::get<double>(value));
        }
      },
      field);
}

OptionList operator+(OptionList first, const OptionList& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

OptionList parameter_options(std::span<const Parameter> parameters, const Values& defaults, Values& values) {
  OptionList options;
  for (Parameter parameter : parameters) {
    if (const auto own = defaults.find(parameter.key); own != defaults.end())
      parameter.fallback = own->second;
    if (std::ranges::count(options, parameter.key, &Option::name) == 0)
      options.emplace_back(std::move(parameter), &values);
  }
  return options;
}

}  // namespace tvnet
