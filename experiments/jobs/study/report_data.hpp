#pragma once

#include <vector>

#include "analysis/report/study/study_report.hpp"
#include "experiments/jobs/study/summary.hpp"
#include "experiments/jobs/study/verdict.hpp"

namespace tvnet {

StudyReport make_study_report(const Design& design, const StudySummary& summary,
                              const std::vector<ClaimVerdict>& verdicts);

/// What the [[figure]] blocks ask for. One that has no value to show has no panels.
std::vector<Figure> requested_figures(const Design& design, const StudySummary& summary,
                                      const StudyReport& report);

}  // namespace tvnet
