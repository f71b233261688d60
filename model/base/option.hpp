#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "model/base/parameter.hpp"

namespace tvnet {

/// What an option allows, beside its type.
struct OptionRule {
  double min = std::numeric_limits<double>::lowest();
  double max = std::numeric_limits<double>::max();
  std::vector<std::string> words{};
  /// On the command line.
  bool required = false;
  /// It is about a file or a folder, so only the command line has it.
  bool of_files = false;
  /// If not empty, the value of a flag that is given without one.
  std::string bare{};
};

/// One option of a job. A job's `options_of` lists them, and flags, help, the packages' arguments and the
/// settings in a manifest all follow from that list.
struct Option {
  using Field =
      std::variant<bool*, std::optional<bool>*, int*, std::optional<int>*, std::optional<std::int64_t>*,
                   double*, std::optional<double>*, std::string*, std::vector<std::string>*, Values*>;

  /// `name` has underscores, or capitals for a positional argument. What the field holds now is the default.
  Option(std::string name, Field where, std::string help, OptionRule rule = {});
  /// A method's parameter. Its value goes into `values` if it is given.
  Option(Parameter own, Values* values) : parameter(std::move(own)), field(values) {}

  [[nodiscard]] const std::string& name() const { return parameter.key; }
  /// Null unless it is a list of texts, which is filled directly.
  [[nodiscard]] std::vector<std::string>* list() const;
  /// Not set for a list, and for empty text.
  [[nodiscard]] Value value() const;
  /// Throws InputError for a value that it does not allow.
  void set(const Value& value) const;

  Parameter parameter;
  Field field;
  bool required = false;
  bool of_files = false;
  std::string bare{};
};

using OptionList = std::vector<Option>;

OptionList operator+(OptionList first, const OptionList& second);

/// An option for each parameter, and one only for a key that comes twice. `defaults` replace the parameters'
/// own.
OptionList parameter_options(std::span<const Parameter> parameters, const Values& defaults, Values& values);

}  // namespace tvnet
