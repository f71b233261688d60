#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/report/study/study_grid.hpp"
#include "analysis/scoring/monte_carlo.hpp"

namespace tvnet {
namespace {

/// A parameter's values along the x axis: on a log scale if they span a wide range, and evenly spaced if one
/// is infinite.
struct TrendAxis {
  std::string key;
  bool of_scenarios = false;
  std::set<double> values{};

  [[nodiscard]] double position(double value) const {
    if (std::isfinite(*values.rbegin())) return value;
    return static_cast<double>(std::distance(values.begin(), values.find(value)) + 1);
  }

  [[nodiscard]] Axis axis() const {
    const double least = position(*values.begin());
    Axis result{.label = key_label(key),
                .log = std::isfinite(*values.rbegin()) && least > 0 && *values.rbegin() >= 8 * least};
    for (const double value : values) result.ticks.push_back({position(value), to_text(value)});
    return result;
  }
};

/// The method's value on the axis, unless it has just one or a word in its place.
const double* method_position(const StudyGrid& grid, int method, const std::string& key) {
  const auto& keys = grid.labels.method_keys(method);
  if (std::ranges::find(keys, key) == keys.end()) return nullptr;
  return std::get_if<double>(&entry_value(grid.report->methods[method].parameters, key));
}

std::vector<TrendAxis> trend_axes(const StudyGrid& grid) {
  std::map<std::string, std::set<double>> of_methods;
  for (int method = 0; method < std::ssize(grid.report->methods); ++method) {
    for (const std::string& key : grid.labels.method_keys(method)) {
      if (const double* value = method_position(grid, method, key)) of_methods[key].insert(*value);
    }
  }
  std::vector<TrendAxis> axes;
  axes.reserve(of_methods.size());
  for (const auto& [key, values] : of_methods) axes.push_back({key, false, values});
  for (const std::string& key : grid.labels.scenario_keys()) {
    TrendAxis& axis = axes.emplace_back(TrendAxis{key, true});
    for (const auto& scenario : grid.report->scenarios) {
      if (const auto* value = std::get_if<double>(&entry_value(scenario.parameters, key)))
        axis.values.insert(*value);
    }
  }
  std::erase_if(axes, [](const TrendAxis& axis) { return axis.values.size() < 3; });
  return axes;
}

/// A series keeps its style from panel to panel, whichever rows are missing.
void add_trend_point(Panel& panel, const Series& empty, double x, const StudyReport::Row* row,
                     const std::string& metric) {
  if (row == nullptr) return;
  const StudyReport::Metric estimate = row_metric(*row, metric);
  if (!std::isfinite(estimate.mean)) return;
  auto series = std::ranges::find(panel.series, empty.style, &Series::style);
  if (series == panel.series.end()) series = panel.series.insert(series, empty);
  const auto at = std::ranges::upper_bound(series->x, x) - series->x.begin();
  series->x.insert(series->x.begin() + at, x);
  series->y.insert(series->y.begin() + at, estimate.mean);
  series->lower.insert(series->lower.begin() + at, estimate.mean - band_errors * estimate.mcse);
  series->upper.insert(series->upper.begin() + at, estimate.mean + band_errors * estimate.mcse);
}

/// A panel per scenario. A method that does not vary along the axis is a level line.
std::vector<Panel> method_trend_panels(const StudyGrid& grid, const TrendAxis& axis,
                                       const std::string& metric) {
  std::vector<Panel> panels;
  for (int scenario = 0; scenario < std::ssize(grid.report->scenarios); ++scenario) {
    Panel& panel = panels.emplace_back(Panel{.title = grid.labels.scenario(scenario)});
    std::map<std::string, int> styles;
    for (int method = 0; method < std::ssize(grid.report->methods); ++method) {
      const double* value = method_position(grid, method, axis.key);
      Series series{.label = grid.labels.method(method, value == nullptr ? "" : axis.key),
                    .mark = value == nullptr ? Mark::line : Mark::joined_points};
      series.style = styles.emplace(series.label, static_cast<int>(styles.size())).first->second;
      for (const double x : value == nullptr ? std::vector{*axis.values.begin(), *axis.values.rbegin()}
                                             : std::vector{*value}) {
        add_trend_point(panel, series, axis.position(x), grid.row(scenario, method), metric);
      }
    }
  }
  return panels;
}

/// A panel per group of methods and setting of the scenarios' other parameters.
std::vector<Panel> scenario_trend_panels(const StudyGrid& grid, const TrendAxis& axis,
                                         const std::string& metric) {
  std::vector<Panel> panels;
  for (const std::vector<int>& group : grid.method_groups) {
    std::map<std::string, std::size_t> places;
    for (int scenario = 0; scenario < std::ssize(grid.report->scenarios); ++scenario) {
      const auto* value =
          std::get_if<double>(&entry_value(grid.report->scenarios[scenario].parameters, axis.key));
      if (value == nullptr) continue;
      const auto [place, is_new] = places.emplace(grid.labels.scenario(scenario, axis.key), panels.size());
      if (is_new) panels.push_back({.title = place->first});
      for (int style = 0; style < std::ssize(group); ++style) {
        const Series series{
            .label = grid.labels.method(group[style]), .mark = Mark::joined_points, .style = style};
        add_trend_point(panels[place->second], series, axis.position(*value),
                        grid.row(scenario, group[style]), metric);
      }
    }
  }
  return panels;
}

/// The same for all panels, so that they can be compared.
Axis shared_metric_axis(const std::vector<Panel>& panels, const std::string& metric) {
  double low = 1;
  double high = 0;
  for (const Panel& panel : panels) {
    for (const Series& series : panel.series) {
      for (std::size_t i = 0; i < series.y.size(); ++i) {
        low = std::fmin(low, std::fmin(series.y[i], series.lower[i]));
        high = std::fmax(high, std::fmax(series.y[i], series.upper[i]));
      }
    }
  }
  const double margin = 0.05 * (high - low) + 0.002;
  return {metric_label(metric), low - margin, high + margin};
}

}  // namespace

std::vector<Figure> trend_figures(const StudyGrid& grid) {
  std::vector<Figure> figures;
  for (const TrendAxis& axis : trend_axes(grid)) {
    for (const std::string metric : {"auc", "ap", "timing"}) {
      Figure figure{
          .name = fmt::format("{}-by-{}", metric, axis.key),
          .title = fmt::format("{} against {}", metric_label(metric), key_label(axis.key)),
          .caption = "Means over repetitions, with 95% Monte Carlo intervals.",
          .panels = (axis.of_scenarios ? scenario_trend_panels : method_trend_panels)(grid, axis, metric),
          .aspect = 0.85};
      limit_panels(figure);
      const Axis y = shared_metric_axis(figure.panels, metric);
      for (Panel& panel : figure.panels) {
        panel.x = axis.axis();
        panel.y = y;
      }
      figures.push_back(std::move(figure));
    }
  }
  return figures;
}

}  // namespace tvnet
