#pragma once

#include <map>
#include <string>
#include <vector>

namespace tvnet {

/// The fall that must be ruled out, by metric.
using Tolerances = std::map<std::string, double>;

/// Each text is METRIC=X, or X for all the other metrics but counts, which have another scale. Throws
/// InputError for anything else, and for a metric that is not among `reported`.
Tolerances parse_tolerances(const std::vector<std::string>& texts, const std::vector<std::string>& reported);

}  // namespace tvnet
