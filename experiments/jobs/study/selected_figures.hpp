#pragma once

#include "analysis/report/study/study_report.hpp"
#include "experiments/jobs/study/summary.hpp"

namespace tvnet {

// The figures that choose their rows as an expectation does. The report's rows are those of the design.

/// Of kind "roc-panels": the ROC curves of each panel's rows.
Figure roc_panels_figure(const Design& design, const StudyReport& report, const Design::Illustration& wanted);

/// Of kind "difference", with a table as `versus`: each row's lead over its rival in another scenario.
Figure lead_figure(const Design& design, const StudySummary& summary, const StudyReport& report,
                   const Filter& versus, const ResultFigure& wanted);

}  // namespace tvnet
