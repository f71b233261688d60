#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/report/study/study_grid.hpp"
#include "analysis/scoring/monte_carlo.hpp"

namespace tvnet {
namespace {

struct CurveKind {
  StudyReport::Curve StudyReport::Row::*curve;
  /// The metric in the legend, and its short name there.
  std::string metric;
  std::string short_name;
  Figure figure;
  Panel panel;
};

Series curve_series(Series series, const StudyReport::Row& row, const CurveKind& kind) {
  for (const CurvePoint& point : row.*kind.curve) {
    series.x.push_back(point.x);
    series.y.push_back(point.mean);
    series.lower.push_back(point.lower);
    series.upper.push_back(point.upper);
  }
  const double area = row_metric(row, kind.metric).mean;
  if (std::isfinite(area)) series.note = fmt::format("{} {:.3f}", kind.short_name, area);
  return series;
}

std::string curve_panel_title(const StudyGrid& grid, int scenario) {
  std::string label = grid.labels.scenario(scenario);
  const double rate = grid.report->scenarios[scenario].dropout_rate;
  if (!(rate > 0)) return label;
  return fmt::format("{}{}{:.0f}% zeros", label, label.empty() ? "" : ", ", 100 * rate);
}

Figure curve_figure(const StudyGrid& grid, const CurveKind& kind) {
  Figure figure = kind.figure;
  const auto scenarios = static_cast<int>(grid.report->scenarios.size());
  if (scenarios == 2) figure.columns = 2;
  for (const std::vector<int>& group : grid.method_groups) {
    for (int scenario = 0; scenario < scenarios; ++scenario) {
      Panel& panel = figure.panels.emplace_back(kind.panel);
      panel.title = curve_panel_title(grid, scenario);
      for (const int method : group) {
        const auto* row = grid.row(scenario, method);
        if (row == nullptr || (row->*kind.curve).empty()) continue;
        panel.series.push_back(curve_series(grid.labels.series(method, Mark::line), *row, kind));
      }
    }
  }
  limit_panels(figure);
  return figure;
}

}  // namespace

std::vector<Figure> study_figures(const StudyReport& report) {
  const std::string averaged = "Means over repetitions, with pointwise 95% Monte Carlo bands. ";
  const CurveKind roc{&StudyReport::Row::roc,
                      "auc",
                      "AUC",
                      {"roc", "ROC curves",
                       averaged + "AUC is the mean of the repetitions' exact areas. The diagonal is chance."},
                      {.x = {"False-positive rate", 0, 1},
                       .y = {"True-positive rate", 0, 1},
                       .series = {guide_line(0, 0, 1, 1)},
                       .legend = Legend::bottom_right}};
  const CurveKind precision_recall{
      &StudyReport::Row::precision_recall,
      "ap",
      "AP",
      {"precision-recall", "Precision-recall curves", averaged + "AP is the mean average precision."},
      {.x = {"Recall", 0, 1}, .y = {"Precision", 0, 1}, .legend = Legend::bottom_left}};

  const CurveKind reliability{
      &StudyReport::Row::reliability,
      "calibration_error",
      "error",
      {"reliability", "Reliability of probabilities",
       "Pairs at each time, pooled over repetitions in ten bins of their probability, with 95% Monte Carlo "
       "bands. "
       "On the diagonal a probability means what it says; below it, it claims too much."},
      {.x = {"Stated probability", 0, 1},
       .y = {"Share that are true edges", 0, 1},
       .series = {guide_line(0, 0, 1, 1)},
       .legend = Legend::top_left}};

  const StudyGrid grid(report);
  std::vector<Figure> figures{curve_figure(grid, roc), curve_figure(grid, precision_recall)};
  if (std::ranges::any_of(report.rows, [](const auto& row) { return !row.reliability.empty(); }))
    figures.push_back(curve_figure(grid, reliability));
  for (Figure& trend : trend_figures(grid)) figures.push_back(std::move(trend));
  std::erase_if(figures, [](const Figure& figure) { return figure.panels.empty(); });
  return figures;
}

}  // namespace tvnet
