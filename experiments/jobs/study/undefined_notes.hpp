#pragma once

#include <string>
#include <vector>

#include "experiments/jobs/study/config/design.hpp"
#include "experiments/jobs/study/summary.hpp"

namespace tvnet {

/// Says where a mean rests on fewer repetitions than were scored, and why. A metric that some method never
/// gives, such as the coverage of one without intervals, needs no word.
std::vector<std::string> undefined_notes(const Design& design, const StudySummary& summary);

/// No interval can allow for a rare failure of a method that is otherwise steady. Says so where one that
/// comes once in 20 data sets may well have been missed.
std::vector<std::string> unseen_notes(const StudySummary& summary);

}  // namespace tvnet
