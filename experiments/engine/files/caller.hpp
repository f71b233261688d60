#pragma once

#include <optional>
#include <string>

namespace tvnet {

/// The Python or R process that started this program for its user. It says so in the variable TVNET_CALLER:
/// "py" or "R", and for a replay also the number of a descriptor.
struct Caller {
  /// The suffix of its language's files, in lower case and with the point.
  std::string suffix;
  /// Where it reads questions, as the worker for that language. It answers on our standard input.
  std::optional<int> questions;
};

/// Call it once, at the start. Unless the caller is a worker, the end of our standard input then interrupts
/// the run: that is how a caller stops it, and what happens when the caller dies.
void greet_caller();

/// Empty for a command that was typed.
const std::optional<Caller>& caller();

}  // namespace tvnet
