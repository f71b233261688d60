#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/report/study/study_grid.hpp"

namespace tvnet {
namespace {

bool is_numeric(const Value& value) { return std::holds_alternative<double>(value); }

/// A parameter's values along the x axis. Finite numbers stand at their own place, on a log scale if they
/// span a wide range. With any other value among them, all are evenly spaced.
class TrendAxis {
 public:
  TrendAxis(const StudyGrid& grid, std::string key) : grid_(&grid), key_(std::move(key)) {
    of_scenarios_ = key_ == "scenario" || std::ranges::count(grid.labels.scenario_keys(), key_) > 0;
    const auto count = of_scenarios_ ? std::ssize(grid.report->scenarios) : std::ssize(grid.report->methods);
    for (int i = 0; i < count; ++i) {
      const Value own = value(i);
      if (own != Value() && std::ranges::count(values_, own) == 0) values_.push_back(own);
    }
    if (numbers() < 2) return;
    // Among a method's numbers, a word such as "auto" is drawn as a level.
    if (!of_scenarios_) std::erase_if(values_, [](const Value& it) { return !is_numeric(it); });
    std::ranges::sort(values_);
  }

  [[nodiscard]] bool of_scenarios() const { return of_scenarios_; }
  [[nodiscard]] const std::string& key() const { return key_; }
  [[nodiscard]] std::ptrdiff_t numbers() const { return std::ranges::count_if(values_, is_numeric); }
  [[nodiscard]] Mark mark() const { return numbers() > 1 ? Mark::joined_points : Mark::points; }

  /// Of a scenario or a method setting. Empty if it does not vary along the axis.
  [[nodiscard]] std::optional<double> position(int entry) const {
    const auto found = std::ranges::find(values_, value(entry));
    return found == values_.end() ? std::nullopt : std::optional(place(found - values_.begin()));
  }
  [[nodiscard]] std::vector<double> ends() const {
    if (values_.empty()) return {};
    const double margin = is_scale() ? 0 : 0.4;
    return {place(0) - margin, place(std::ssize(values_) - 1) + margin};
  }

  [[nodiscard]] Axis axis() const {
    Axis result{.label = key_label(key_)};
    if (is_scale()) {
      result.log = place(0) > 0 && ends().back() >= 8 * place(0);
      // Room for points that are set side by side.
      const auto beyond = [&](double from, double to) {
        return result.log ? to * std::pow(to / from, 0.08) : to + 0.08 * (to - from);
      };
      result.min = beyond(ends().back(), place(0));
      result.max = beyond(place(0), ends().back());
    } else {
      result.min = 0.5;
      result.max = static_cast<double>(values_.size()) + 0.5;
    }
    for (std::ptrdiff_t i = 0; i < std::ssize(values_); ++i)
      result.ticks.push_back({place(i), to_text(values_[i])});
    return result;
  }

 private:
  [[nodiscard]] Value value(int entry) const {
    if (key_ == "scenario") return std::to_string(entry + 1);
    if (of_scenarios_) return entry_value(grid_->report->scenarios[entry].parameters, key_);
    if (std::ranges::count(grid_->labels.method_keys(entry), key_) == 0) return {};
    return entry_value(grid_->report->methods[entry].parameters, key_);
  }
  [[nodiscard]] bool is_scale() const {
    return !values_.empty() && std::ranges::all_of(values_, [](const Value& it) {
      return is_numeric(it) && std::isfinite(std::get<double>(it));
    });
  }
  [[nodiscard]] double place(std::ptrdiff_t i) const {
    return is_scale() ? std::get<double>(values_[i]) : static_cast<double>(i + 1);
  }

  const StudyGrid* grid_;
  std::string key_;
  bool of_scenarios_ = false;
  std::vector<Value> values_;
};

void add_trend_point(Panel& panel, const Series& empty, double x, const StudyReport::Row* row,
                     const std::string& metric) {
  if (row == nullptr) return;
  const StudyReport::Metric estimate = row_metric(*row, metric);
  if (!std::isfinite(estimate.mean)) return;
  auto series = std::ranges::find(panel.series, empty.label, &Series::label);
  if (series == panel.series.end()) series = panel.series.insert(series, empty);
  const auto at = std::ranges::upper_bound(series->x, x) - series->x.begin();
  series->x.insert(series->x.begin() + at, x);
  series->y.insert(series->y.begin() + at, estimate.mean);
  series->lower.insert(series->lower.begin() + at, estimate.interval.lower);
  series->upper.insert(series->upper.begin() + at, estimate.interval.upper);
}

/// A panel per scenario. A method that does not vary along the axis is a level line.
std::vector<Panel> method_trend_panels(const StudyGrid& grid, const TrendAxis& axis,
                                       const std::string& metric) {
  std::vector<Series> looks;
  looks.reserve(grid.report->methods.size());
  for (int method = 0; method < std::ssize(grid.report->methods); ++method) {
    looks.push_back(axis.position(method) ? grid.labels.series(method, axis.mark(), axis.key())
                                          : grid.labels.series(method, Mark::line));
  }
  std::vector<Panel> panels;
  for (int scenario = 0; scenario < std::ssize(grid.report->scenarios); ++scenario) {
    Panel& panel = panels.emplace_back(Panel{.title = grid.labels.scenario(scenario), .x = axis.axis()});
    for (int method = 0; method < std::ssize(looks); ++method) {
      const std::optional<double> position = axis.position(method);
      for (const double x : position ? std::vector{*position} : axis.ends())
        add_trend_point(panel, looks[method], x, grid.row(scenario, method), metric);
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
      const std::optional<double> x = axis.position(scenario);
      if (!x) continue;
      const std::string title = axis.key() == "scenario" ? "" : grid.labels.scenario(scenario, axis.key());
      const auto [place, is_new] = places.emplace(title, panels.size());
      if (is_new) panels.push_back({.title = title, .x = axis.axis()});
      for (const int method : group)
        add_trend_point(panels[place->second], grid.labels.series(method, axis.mark()), *x,
                        grid.row(scenario, method), metric);
    }
  }
  return panels;
}

/// A panel per group of methods and scenario, with a point for each method setting.
std::vector<Panel> method_panels(const StudyGrid& grid, const std::string& metric) {
  std::vector<Panel> panels;
  for (const std::vector<int>& group : grid.groups_with(metric)) {
    for (int scenario = 0; scenario < std::ssize(grid.report->scenarios); ++scenario) {
      Panel& panel =
          panels.emplace_back(Panel{.title = grid.labels.scenario(scenario), .x = method_axis(grid, group)});
      for (double x = 1; const int method : group)
        add_trend_point(panel, grid.labels.series(method, Mark::points), x++, grid.row(scenario, method),
                        metric);
    }
  }
  return panels;
}

}  // namespace

Figure trend_figure(const StudyGrid& grid, const std::string& metric, const std::string& key,
                    std::optional<double> level) {
  Figure figure{.name = fmt::format("{}-by-{}", metric, key),
                .title = fmt::format("{} against {}", metric_label(metric), key_label(key)),
                .caption = "Means over repetitions, with 95% Monte Carlo intervals.",
                .aspect = 0.85};
  if (key == "method") {
    figure.panels = method_panels(grid, metric);
  } else {
    const TrendAxis axis(grid, key);
    figure.panels = (axis.of_scenarios() ? scenario_trend_panels : method_trend_panels)(grid, axis, metric);
    figure.caption += " Points at the same value are set side by side.";
  }
  limit_panels(figure);
  if (level) {
    for (Panel& panel : figure.panels) {
      const double left = panel.x.min.value_or(panel.x.ticks.front().position);
      const double right = panel.x.max.value_or(panel.x.ticks.back().position);
      panel.series.insert(panel.series.begin(), guide_line(left, *level, right, *level));
    }
  }
  share_upright_axis(figure, metric_label(metric));
  return figure;
}

std::vector<Figure> trend_figures(const StudyGrid& grid) {
  std::set<std::string> of_methods;
  for (int method = 0; method < std::ssize(grid.report->methods); ++method)
    of_methods.insert(grid.labels.method_keys(method).begin(), grid.labels.method_keys(method).end());
  std::vector<std::string> keys(of_methods.begin(), of_methods.end());
  keys.insert(keys.end(), grid.labels.scenario_keys().begin(), grid.labels.scenario_keys().end());
  std::vector<Figure> figures;
  for (const std::string& key : keys) {
    if (TrendAxis(grid, key).numbers() < 3) continue;
    for (const char* metric : {"auc", "ap", "timing"}) figures.push_back(trend_figure(grid, metric, key));
  }
  return figures;
}

}  // namespace tvnet
