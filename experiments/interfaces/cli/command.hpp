#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "model/base/parameter.hpp"

namespace tvnet {

/// A flag that stands for a parameter. Its value goes into `values` if it is given.
struct ParameterFlag {
  Parameter parameter;
  Values* values = nullptr;
};

/// One argument of a command, as data, so that only main.cpp compiles CLI11.
struct Argument {
  using Target =
      std::variant<bool*, int*, double*, std::string*, std::vector<std::string>*, std::optional<int>*,
                   std::optional<std::int64_t>*, std::optional<double>*, ParameterFlag>;

  /// "--flag" for an option, "NAME" for a positional. A list option is split at commas.
  std::string name;
  /// Where the value goes. What it holds beforehand is the default that --help shows.
  Target target;
  std::string help;
  bool required = false;
};

struct Invocation {
  std::vector<Argument> arguments;
  /// Runs once the arguments are filled in, and returns the exit status. It owns what they point to.
  std::function<int()> run;
};

struct Command {
  std::string name;
  std::string summary;
  /// Position in --help.
  int order = 0;
  Invocation (*make)() = nullptr;
};

/// Adds a command to the program. Each *_command.cpp calls it once, to initialise a constant.
bool register_command(Command command);

}  // namespace tvnet
