#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/report/study/study_panels.hpp"

namespace tvnet {
namespace {

/// The reference of each scenario is one of these: blocks that share a name never meet in one.
std::vector<int> references(const StudyReport& report, int versus) {
  const StudyReport::Method& wanted = report.methods.at(versus);
  std::vector<int> found;
  for (int method = 0; method < std::ssize(report.methods); ++method) {
    if (report.methods[method].name == wanted.name && report.methods[method].setting == wanted.setting)
      found.push_back(method);
  }
  return found;
}

/// What the settings have in common, if blocks that share a name differ.
std::string reference_label(const StudyGrid& grid, const std::vector<int>& versus) {
  const std::string first = grid.labels.method(versus.at(0));
  const bool alike =
      std::ranges::all_of(versus, [&](int method) { return grid.labels.method(method) == first; });
  return alike ? first : grid.report->methods[versus[0]].name;
}

/// Draws the differences as if they were the rows' own means.
Figure difference_figure(const StudyGrid& shown, const ResultFigure& wanted) {
  const StudyReport& report = *shown.report;
  StudyReport differences{.name = report.name, .scenarios = report.scenarios, .methods = report.methods};
  const std::vector<int> versus = references(report, wanted.versus);
  std::vector<int> rows;
  const auto add = [&](int scenario, int method, int other, const StudyReport::Metric& lead) {
    const StudyReport::Row* own = shown.row(scenario, method);
    if (own == nullptr || std::ranges::count(versus, other) == 0) return;
    rows.push_back(static_cast<int>(rows.size()));
    differences.rows.push_back({.scenario = scenario, .method = method, .repetitions = 1, .metrics = {lead}});
    if (wanted.x != wanted.metric) differences.rows.back().metrics.push_back(row_metric(*own, wanted.x));
  };
  for (const StudyReport::Comparison& pair : report.comparisons) {
    if (pair.difference.name != wanted.metric) continue;
    add(pair.scenario, pair.method, pair.other, pair.difference);
    add(pair.scenario, pair.other, pair.method, pair.difference.reversed());
  }
  Figure figure = trend_figure(StudyGrid(differences, rows), wanted.metric, wanted.x, 0);
  figure.title =
      fmt::format("{} minus that of {}", metric_label(wanted.metric), reference_label(shown, versus));
  figure.caption = "Paired by data set. " + figure.caption;
  for (Panel& panel : figure.panels) panel.y.label = figure.title;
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
Figure figure_of_rows(const StudyGrid& grid, const Figure& words, const std::string& metric, const Add& add) {
  Figure figure =
      fill_panels(grid, plan_panels(grid, "", metric),
                  [&](Panel& panel, const MethodGroup& group, std::size_t i, const StudyReport::Row& row) {
                    if (panel.series.empty()) panel.x = method_axis(grid, group);
                    Series look = group.looks[i];
                    look.mark = Mark::points;
                    add(panel, look, static_cast<double>(i + 1), row);
                  });
  figure.title = words.title;
  figure.caption = words.caption + grid.labels.baseline_note();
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
  const StudyGrid grid(report, wanted.rows);
  const bool is_curve = wanted.kind == "roc" || wanted.kind == "precision-recall";
  Figure figure = is_curve                      ? curve_figure(grid, wanted.kind)
                  : wanted.kind == "heatmap"    ? heat_map_figure(grid, wanted.metric, wanted.x, wanted.y)
                  : wanted.kind == "difference" ? difference_figure(grid, wanted)
                  : wanted.kind == "coverage"   ? coverage_figure(grid, wanted)
                  : wanted.kind == "spread"     ? spread_figure(grid, wanted.metric)
                  : wanted.kind == "time"       ? time_figure(grid, wanted.metric)
                                                : trend_figure(grid, wanted.metric, wanted.x);
  figure.name = wanted.name;
  return figure;
}

}  // namespace tvnet
