#pragma once

#include <string>
#include <vector>

#include "analysis/report/study/study_report.hpp"

namespace tvnet {

/// A few sentences: which method has the highest average precision, whether its lead over the best method of
/// another name passes two paired errors, and how the expectations fared.
std::vector<std::string> study_findings(const StudyReport& report);

}  // namespace tvnet
