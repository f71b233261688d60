#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "experiments/interfaces/memory/call.hpp"
#include "model/base/parameter.hpp"

namespace tvnet::memory {

/// A part of a request, from which each value is taken once. A value of the wrong kind throws InputError.
class NamedValues {
 public:
  /// Takes the part out of the request. One that is not there is empty.
  NamedValues(Request& request, const std::string& part);

  [[nodiscard]] bool empty() const { return values_.empty(); }
  [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
  /// Whether it is there, but as a list of nothing.
  [[nodiscard]] bool has_none(const std::string& name) const;
  [[nodiscard]] std::vector<std::string> names() const;

  std::optional<bool> flag(const std::string& name);
  std::optional<double> number(const std::string& name);
  std::optional<int> integer(const std::string& name);
  std::optional<std::string> text(const std::string& name);
  /// Empty if it is not there. Numbers become text, as in a file.
  std::vector<std::string> texts(const std::string& name);
  std::vector<double> numbers(const std::string& name);
  /// The value "seed", or 1.
  std::int64_t seed();

  /// All that is left, which must be keys of these parameters. The message for another name suggests from
  /// them and from the names that were asked for.
  Values rest(std::span<const Parameter> parameters);

 private:
  std::optional<Given> take(const std::string& name);
  std::optional<double> whole_number(const std::string& name, double largest);

  GivenByName values_;
  std::vector<std::string> asked_;
};

}  // namespace tvnet::memory
