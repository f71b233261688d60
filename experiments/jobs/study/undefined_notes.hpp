#pragma once

#include <string>
#include <vector>

#include "experiments/jobs/study/config/design.hpp"
#include "experiments/jobs/study/summary.hpp"

namespace tvnet {

/// Says where a mean rests on fewer repetitions than were scored, and why. A metric that some method never
/// gives, such as the coverage of one without intervals, needs no word.
std::vector<std::string> undefined_notes(const Design& design, const StudySummary& summary);

}  // namespace tvnet
