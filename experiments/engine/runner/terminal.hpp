#pragma once

#include <string>

#include "model/base/context.hpp"

namespace tvnet {

/// The options of a context whose progress and notes go to standard error. `threads` is from
/// resolve_threads().
Context::Options terminal_options(int threads);

/// Prints a line on standard error, with its options spelled as flags.
void tell_user(const std::string& sentence);

}  // namespace tvnet
