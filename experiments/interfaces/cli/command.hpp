#pragma once

#include <functional>
#include <string>
#include <vector>

#include "model/base/option.hpp"

namespace tvnet {

struct Command {
  std::string name;
  std::string summary;
  OptionList options;
  /// Runs once the options are filled in, and says whether all went well. It owns what they point to.
  std::function<bool()> run;
};

/// In the order of the help.
std::vector<Command> commands();

}  // namespace tvnet
