#pragma once

#include "experiments/engine/store/store.hpp"
#include "experiments/jobs/study/config/design.hpp"
#include "experiments/jobs/study/summary.hpp"

namespace tvnet {

/// Writes methods.md and methods.tex: the aims, data, estimands, methods and performance measures of a study.
/// A study without rows has none.
void write_methods_text(const Store& store, const Design& design, const StudySummary& summary);

}  // namespace tvnet
