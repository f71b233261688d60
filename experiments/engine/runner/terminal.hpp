#pragma once

#include "model/base/context.hpp"

namespace tvnet {

/// The options of a context whose progress and notes go to standard error. `threads` is from
/// resolve_threads().
Context::Options terminal_options(int threads);

}  // namespace tvnet
