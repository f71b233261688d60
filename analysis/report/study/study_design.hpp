#pragma once

#include <string>

#include "analysis/report/study/study_report.hpp"

namespace tvnet {

/// The report's account of what was run: the study's settings, the data and the methods, each parameter under
/// its TOML key with all the values that it takes.
std::string study_design_markup(const StudyReport& report);

}  // namespace tvnet
