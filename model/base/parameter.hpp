#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "model/base/key.hpp"

namespace tvnet {

/// A parameter's value. std::monostate is "not set"; integers are held as doubles.
using Value = std::variant<std::monostate, bool, double, std::string, std::vector<double>>;

enum class ParameterType : std::uint8_t {
  boolean,
  integer,
  real,
  /// One of `words`, or any text when there are none.
  text,
  /// A list of reals that is one value, such as the size of each time group.
  reals,
};

/// What a generator or a method says about one of its TOML keys. Configuration checks, result columns and
/// seeds all come from these, so a new key needs no other code.
struct Parameter {
  std::string key;
  ParameterType type = ParameterType::real;
  Value fallback{};
  /// Inclusive bounds. Infinity is a valid value only if `max` is set to it.
  double min = std::numeric_limits<double>::lowest();
  double max = std::numeric_limits<double>::max();
  /// For text, the choices. For a number, words that may stand in its place, such as "auto".
  std::vector<std::string> words{};
  std::string help{};
  /// A column of a study's tables only where the study sets it. Every parameter that was added after the
  /// first release is like this, so that the tables of other studies keep their shape.
  bool listed_if_set = false;
};

/// The value as it is written in a result table: 20, 0.1, inf, true, chain, "1 2 4"; empty when not set.
std::string to_text(const Value& value);

/// What the parameter allows, as the end of a sentence: "a number from 0 to 1, or \"auto\"".
std::string allowed_values(const Parameter& parameter);

bool is_allowed(const Parameter& parameter, const Value& value);

/// Values by key, as a front end was given them.
using Values = std::map<std::string, Value, std::less<>>;

/// Marks each as `listed_if_set`.
std::vector<Parameter> listed_if_set(std::vector<Parameter> parameters);

/// One value for each of a list of parameters, starting from their defaults.
class Settings {
 public:
  Settings() = default;
  explicit Settings(std::span<const Parameter> parameters);

  /// Throws InputError for an unknown key or a value that the parameter does not allow.
  Settings& set(std::string_view key, Value value);

  [[nodiscard]] const std::vector<Parameter>& parameters() const { return parameters_; }
  [[nodiscard]] const Value& value(std::string_view key) const;
  [[nodiscard]] bool has(std::string_view key) const;
  /// The values of those of these parameters that it has.
  [[nodiscard]] Settings part(std::span<const Parameter> parameters) const;
  [[nodiscard]] bool is_default(std::string_view key) const { return !changed_.contains(key); }
  [[nodiscard]] bool flag(std::string_view key) const { return std::get<bool>(value(key)); }
  [[nodiscard]] double real(std::string_view key) const { return std::get<double>(value(key)); }
  [[nodiscard]] int integer(std::string_view key) const { return static_cast<int>(real(key)); }
  [[nodiscard]] const std::string& text(std::string_view key) const {
    return std::get<std::string>(value(key));
  }
  /// Empty when the parameter is not set.
  [[nodiscard]] std::vector<double> reals(std::string_view key) const;
  /// Empty when the parameter is not set or holds a word.
  [[nodiscard]] std::optional<double> number(std::string_view key) const;

  /// Adds the values to a key. Those at their default stay out, so a new parameter changes no old result.
  [[nodiscard]] Key hashed_into(Key key) const;

 private:
  [[nodiscard]] const Parameter& parameter(std::string_view key) const;

  std::vector<Parameter> parameters_;
  Values changed_;
};

}  // namespace tvnet
