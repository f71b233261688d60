#include "experiments/jobs/study/selected_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "analysis/report/study/study_grid.hpp"
#include "experiments/jobs/study/config/selection.hpp"
#include "experiments/jobs/study/findings.hpp"

namespace tvnet {
namespace {

/// With only the scenarios and methods that these rows have, so that labels name just what varies among them.
StudyReport report_of_rows(const StudyReport& whole, std::vector<StudyReport::Row> rows) {
  StudyReport part{.name = whole.name};
  std::map<int, int> scenarios;
  std::map<int, int> methods;
  for (const StudyReport::Row& row : rows) scenarios[row.scenario] = methods[row.method] = 0;
  for (auto& [old, place] : scenarios) {
    place = static_cast<int>(part.scenarios.size());
    part.scenarios.push_back(whole.scenarios[old]);
  }
  for (auto& [old, place] : methods) {
    place = static_cast<int>(part.methods.size());
    part.methods.push_back(whole.methods[old]);
  }
  for (StudyReport::Row& row : rows) {
    row.scenario = scenarios[row.scenario];
    row.method = methods[row.method];
  }
  part.rows = std::move(rows);
  return part;
}

/// Lays the panels of several scenarios over each other. Colours then tell those apart, and dashes the
/// methods.
Panel overlaid(std::vector<Panel> panels, bool one_method) {
  if (panels.size() == 1) return panels.front();
  Panel all = panels.front();
  const auto is_guide = [](const Series& series) { return series.style == guide_style; };
  std::erase_if(all.series, std::not_fn(is_guide));
  std::map<std::string, int> methods;
  for (int scenario = 0; scenario < std::ssize(panels); ++scenario) {
    for (Series& series : panels[scenario].series) {
      if (is_guide(series)) continue;
      series.variant = methods.try_emplace(series.label, static_cast<int>(methods.size())).first->second;
      series.label = (one_method ? "" : series.label + ", ") + panels[scenario].title;
      series.style = scenario;
      series.shade = 0;
      all.series.push_back(std::move(series));
    }
  }
  return all;
}

}  // namespace

Figure roc_panels_figure(const Design& design, const StudyReport& report,
                         const Design::Illustration& wanted) {
  Figure figure{.columns = wanted.panels.size() == 2 ? 2 : 0};
  for (const Design::Panel& panel : wanted.panels) {
    std::vector<StudyReport::Row> rows;
    for (const int row : matching_rows(design, panel.where)) rows.push_back(report.rows[row]);
    const StudyReport part = report_of_rows(report, std::move(rows));
    const std::vector<Figure> own = study_figures(part);
    const auto roc = std::ranges::find(own, "roc", &Figure::name);
    if (roc == own.end()) continue;
    figure.title = roc->title;
    figure.caption = roc->caption;
    figure.panels.push_back(overlaid(roc->panels, part.methods.size() == 1));
    figure.panels.back().title = panel.title;
  }
  return figure;
}

Figure lead_figure(const Design& design, const StudySummary& summary, const StudyReport& report,
                   const Filter& versus, const ResultFigure& wanted) {
  StudyReport leads{.name = report.name, .scenarios = report.scenarios, .methods = report.methods};
  std::vector<int> rows;
  for (const Finding& lead : findings_of(design, summary, {.versus = versus, .metric = wanted.metric})) {
    if (!std::ranges::binary_search(wanted.rows, lead.row)) continue;
    const MeanEstimate& estimate = lead.estimate;
    rows.push_back(static_cast<int>(rows.size()));
    leads.rows.push_back({.scenario = design.rows[lead.row].scenario,
                          .method = design.rows[lead.row].method,
                          .repetitions = 1,
                          .metrics = {{wanted.metric, estimate.mean, estimate.mcse, {}, lead.interval()}}});
    if (wanted.x != wanted.metric)
      leads.rows.back().metrics.push_back(row_metric(report.rows[lead.row], wanted.x));
  }
  Figure figure = trend_figure(StudyGrid(leads, rows), wanted.metric, wanted.x, 0);
  figure.title = fmt::format("{} minus that where {}", metric_label(wanted.metric), describe(versus));
  figure.caption =
      (design.paired ? "Paired by repetition. " : "Only rows of one scenario are paired. ") + figure.caption;
  for (Panel& panel : figure.panels) panel.y.label = figure.title;
  return figure;
}

}  // namespace tvnet
