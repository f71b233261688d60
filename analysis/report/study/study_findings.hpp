#pragma once

#include <string>
#include <vector>

#include "analysis/report/study/study_report.hpp"

namespace tvnet {

/// A few sentences: which setting has the highest average precision, how far it leads the runner-up, and how
/// the expectations fared. The runner-up is the best setting of another method or, without one, the next
/// best.
std::vector<std::string> study_findings(const StudyReport& report);

/// The same for each scenario, where they are too many for a sentence each. Otherwise it has no rows.
Sheet leaders_sheet(const StudyReport& report);

}  // namespace tvnet
