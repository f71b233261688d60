#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/report/study/study_grid.hpp"

namespace tvnet {
namespace {

/// Draws the differences as if they were the rows' own means.
Figure difference_figure(const StudyReport& report, const ResultFigure& wanted) {
  std::map<std::pair<int, int>, StudyReport::Metric> leads;
  for (const StudyReport::Comparison& pair : report.comparisons) {
    if (pair.difference.name != wanted.metric) continue;
    if (pair.other == wanted.versus) leads[{pair.scenario, pair.method}] = pair.difference;
    if (pair.method == wanted.versus) leads[{pair.scenario, pair.other}] = pair.difference.reversed();
  }
  StudyReport differences{.name = report.name, .scenarios = report.scenarios, .methods = report.methods};
  for (const auto& [place, lead] : leads)
    differences.rows.push_back(
        {.scenario = place.first, .method = place.second, .repetitions = 1, .metrics = {lead}});
  const StudyGrid grid(differences);
  Figure figure = trend_figure(grid, wanted.metric, wanted.x, 0);
  figure.title =
      fmt::format("{} minus that of {}", metric_label(wanted.metric), grid.labels.method(wanted.versus));
  figure.caption = "Paired by data set. " + figure.caption;
  for (Panel& panel : figure.panels) panel.y.label = metric_label(wanted.metric) + ", difference";
  return figure;
}

Figure coverage_figure(const StudyGrid& grid, const ResultFigure& wanted) {
  Figure figure = trend_figure(grid, "coverage", wanted.x, interval_level);
  if (figure.panels.size() > 1)
    figure.columns = static_cast<int>(std::min<std::size_t>(4, figure.panels.size()));
  for (Panel& panel : trend_figure(grid, "edge_coverage", wanted.x, interval_level).panels)
    figure.panels.push_back(std::move(panel));
  figure.title = "Coverage of 90% intervals, of all coefficients and of true edges";
  figure.caption += " The dashed line is the nominal level.";
  return figure;
}

/// Of sorted values, as R's default.
double sorted_quantile(const std::vector<double>& values, double share) {
  const double place = share * static_cast<double>(values.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  return std::lerp(values[below], values[std::min(below + 1, values.size() - 1)], place - std::floor(place));
}

/// The dots are scattered by the golden ratio, which needs no random numbers and leaves no clumps.
void add_spread(Panel& panel, Series median, double x, std::vector<double> values) {
  if (values.empty()) return;
  Series dots = median;
  dots.label.clear();
  dots.mark = Mark::dots;
  dots.y = values;
  for (std::size_t i = 0; i < values.size(); ++i)
    dots.x.push_back(x - 0.35 + 0.35 * std::fmod(static_cast<double>(i) * std::numbers::phi, 1));
  std::ranges::sort(values);
  median.x = {x + 0.2};
  median.y = {sorted_quantile(values, 0.5)};
  median.lower = {sorted_quantile(values, 0.25)};
  median.upper = {sorted_quantile(values, 0.75)};
  panel.series.push_back(std::move(dots));
  panel.series.push_back(std::move(median));
}

/// A panel per group of methods and scenario, which `add(panel, series, place, row)` fills.
template <typename Add>
Figure figure_of_rows(const StudyGrid& grid, Figure figure, const std::string& metric, const Add& add) {
  for (const std::vector<int>& group : grid.groups_with(metric)) {
    for (int scenario = 0; scenario < std::ssize(grid.report->scenarios); ++scenario) {
      Panel& panel = figure.panels.emplace_back(
          Panel{.title = grid.labels.scenario(scenario), .x = method_axis(grid, group)});
      for (std::size_t i = 0; i < group.size(); ++i) {
        if (const StudyReport::Row* row = grid.row(scenario, group[i]))
          add(panel, grid.labels.series(group[i], Mark::points), static_cast<double>(i + 1), *row);
      }
    }
  }
  figure.aspect = 0.85;
  limit_panels(figure);
  share_upright_axis(figure, metric_label(metric));
  return figure;
}

Figure spread_figure(const StudyGrid& grid, const std::string& metric) {
  std::size_t most = 0;
  Figure figure =
      figure_of_rows(grid, {.title = metric_label(metric) + " in single repetitions"}, metric,
                     [&](Panel& panel, const Series& series, double x, const StudyReport::Row& row) {
                       const std::vector<double> values = row_metric(row, metric).values;
                       most = std::max(most, values.size());
                       add_spread(panel, series, x, values);
                     });
  figure.caption = fmt::format(
      "A dot for each of the first {} repetitions at most. Beside them, their median and quartiles.{}", most,
      figure.caption);
  return figure;
}

Figure time_figure(const StudyGrid& grid, const std::string& metric) {
  double least = StudyReport::unknown;
  double most = StudyReport::unknown;
  Figure figure = figure_of_rows(
      grid,
      {.title = metric_label(metric) + " against the time taken",
       .caption =
           "Means over repetitions, with 95% Monte Carlo intervals. Time is by the clock, on one thread."},
      metric, [&](Panel& panel, Series series, double, const StudyReport::Row& row) {
        const StudyReport::Metric estimate = row_metric(row, metric);
        if (std::isnan(estimate.mean) || !(row.seconds.mean > 0)) return;
        series.x = {row.seconds.mean};
        series.y = {estimate.mean};
        series.lower = {estimate.interval.lower};
        series.upper = {estimate.interval.upper};
        panel.series.push_back(std::move(series));
        least = std::fmin(least, row.seconds.mean);
        most = std::fmax(most, row.seconds.mean);
      });
  for (Panel& panel : figure.panels) panel.x = {"Seconds per fit", least / 2, most * 2, true};
  return figure;
}

}  // namespace

Figure result_figure(const StudyReport& report, const ResultFigure& wanted) {
  const StudyGrid grid(report);
  Figure figure = wanted.kind == "difference" ? difference_figure(report, wanted)
                  : wanted.kind == "coverage" ? coverage_figure(grid, wanted)
                  : wanted.kind == "spread"   ? spread_figure(grid, wanted.metric)
                  : wanted.kind == "time"     ? time_figure(grid, wanted.metric)
                                              : trend_figure(grid, wanted.metric, wanted.x);
  figure.name = wanted.name;
  return figure;
}

}  // namespace tvnet
