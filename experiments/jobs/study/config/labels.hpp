#pragma once

#include "experiments/jobs/study/config/section.hpp"

namespace tvnet {

// A `label` is what figures and typeset tables call a [[data]] or [[method]] block. It is in no id or seed.

/// Empty if the block has none.
std::string read_label(const Section& block);

/// A label holds for every block of that name.
void read_method_labels(const Section& top, Design& design);

}  // namespace tvnet
