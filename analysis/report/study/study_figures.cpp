#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/report/study/study_panels.hpp"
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

CurveKind curve_kind(const std::string& name) {
  const std::string averaged = "Means over repetitions, with pointwise 95% Monte Carlo bands. ";
  CurveKind roc{&StudyReport::Row::roc,
                "auc",
                "AUC",
                {"roc", "ROC curves",
                 averaged + "AUC is the mean of the repetitions' exact areas. The diagonal is chance."},
                {.x = {"False-positive rate", 0, 1},
                 .y = {"True-positive rate", 0, 1},
                 .series = {guide_line(0, 0, 1, 1)},
                 .legend = Legend::bottom_right}};
  CurveKind precision_recall{
      &StudyReport::Row::precision_recall,
      "ap",
      "AP",
      {"precision-recall", "Precision-recall curves", averaged + "AP is the mean average precision."},
      {.x = {"Recall", 0, 1}, .y = {"Precision", 0, 1}, .legend = Legend::bottom_left}};

  CurveKind reliability{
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

  return name == "roc" ? roc : name == "reliability" ? reliability : precision_recall;
}

Figure stated_rate_figure(const StudyGrid& grid) {
  const StudyReport& report = *grid.report;
  double highest = 0;
  Figure figure =
      fill_panels(grid, plan_panels(grid, report.rate_key, "false_share"),
                  [&](Panel& panel, const MethodGroup& group, std::size_t i, const StudyReport::Row& row) {
                    const StudyReport::Metric actual = row_metric(row, "false_share");
                    const double stated = report.methods[row.method].rate.value_or(0);
                    highest = std::max(highest, stated);
                    if (std::isfinite(actual.mean))
                      add_trend_point(panel, group.looks[i], Mark::joined_points, stated, actual);
                  });
  figure.name = "stated-rate";
  figure.title = "The false share against the stated rate";
  figure.caption =
      "Means over repetitions, with 95% Monte Carlo intervals. A method keeps its promise on the diagonal or "
      "below it. One that selects its own edges calls the same at every rate. Points at one rate are set "
      "side by side." +
      grid.labels.baseline_note();
  limit_panels(figure);
  for (Panel& panel : figure.panels) {
    panel.x = {"Stated false discovery rate", 0, 1.08 * highest};
    panel.series.insert(panel.series.begin(), guide_line(0, 0, 1.08 * highest, 1.08 * highest));
  }
  share_upright_axis(figure, metric_label("false_share"));
  return figure;
}

}  // namespace

Figure curve_figure(const StudyGrid& grid, const std::string& name) {
  const CurveKind kind = curve_kind(name);
  PanelPlan plan = plan_panels(grid);
  for (PlannedPanel& planned : plan.panels) {
    if (const double rate = grid.report->scenarios[planned.scenarios[0]].dropout_rate; rate > 0)
      planned.title = joined_labels(planned.title, fmt::format("{:.0f}% zeros", 100 * rate));
  }
  Figure figure = fill_panels(
      grid, plan, [&](Panel& panel, const MethodGroup& group, std::size_t i, const StudyReport::Row& row) {
        if ((row.*kind.curve).empty()) return;
        if (panel.series.empty()) {
          std::string title = std::move(panel.title);
          panel = kind.panel;
          panel.title = std::move(title);
        }
        panel.series.push_back(curve_series(group.looks[i], row, kind));
      });
  figure.name = kind.figure.name;
  figure.title = kind.figure.title;
  figure.caption = kind.figure.caption + grid.labels.baseline_note();
  limit_panels(figure);
  return figure;
}

std::vector<Figure> study_figures(const StudyReport& report) {
  // A ranking is the same at every rate.
  std::vector<int> of_first_rate;
  for (int row = 0; row < std::ssize(report.rows); ++row) {
    if (report.methods[report.rows[row].method].rate == report.methods.front().rate)
      of_first_rate.push_back(row);
  }
  const StudyGrid grid = report.rate_key.empty() ? StudyGrid(report) : StudyGrid(report, of_first_rate);
  std::vector<Figure> figures{curve_figure(grid, "roc"), curve_figure(grid, "precision-recall")};
  if (std::ranges::any_of(report.rows, [](const auto& row) { return !row.reliability.empty(); }))
    figures.push_back(curve_figure(grid, "reliability"));
  if (!report.rate_key.empty()) figures.push_back(stated_rate_figure(StudyGrid(report)));
  figures.push_back(default_heat_map(grid));
  for (Figure& trend : trend_figures(grid)) figures.push_back(std::move(trend));
  std::erase_if(figures, [](const Figure& figure) { return figure.panels.empty(); });
  return figures;
}

}  // namespace tvnet
