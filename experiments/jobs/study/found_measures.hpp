#pragma once

#include "experiments/engine/records/records.hpp"
#include "experiments/jobs/study/config/design.hpp"

namespace tvnet {

/// Adds what only the results can tell: the named numbers of the user's metrics, each with its metric's
/// target error, and the values that outside methods chose.
Design with_found_measures(const Records& records, Design design);

}  // namespace tvnet
