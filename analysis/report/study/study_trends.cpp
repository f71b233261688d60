#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/report/study/study_panels.hpp"

namespace tvnet {
namespace {

bool is_numeric(const Value& value) { return std::holds_alternative<double>(value); }

/// A parameter's values along the x axis. Finite numbers stand at their own place, on a log scale if they
/// span a wide range. With any other value among them, all are evenly spaced.
class TrendAxis {
 public:
  TrendAxis(const StudyGrid& grid, std::string key, const PanelPlan& plan)
      : grid_(&grid), key_(std::move(key)) {
    of_scenarios_ = key_ == "scenario" || std::ranges::count(grid.labels.scenario_keys(), key_) > 0;
    for (const PlannedPanel& panel : plan.panels) {
      for (const int entry : of_scenarios_ ? panel.scenarios : panel.group.methods) {
        const Value own = value(entry);
        // Scenarios that differ in nothing else all have the key, if only at its default.
        if (own == Value() && !(of_scenarios_ && panel.scenarios.size() > 1)) continue;
        const std::string text = of_scenarios_ ? grid.labels.scenario_tick(entry, key_) : value_label(own);
        if (ticks_.emplace(own, text).second) values_.push_back(own);
      }
    }
    if (numbers() < 2) return;
    // Among a method's numbers, a word such as "auto" is drawn as a level.
    if (!of_scenarios_) std::erase_if(values_, [](const Value& it) { return !is_numeric(it); });
    std::ranges::sort(values_);
  }

  [[nodiscard]] std::ptrdiff_t numbers() const { return std::ranges::count_if(values_, is_numeric); }
  [[nodiscard]] Mark mark() const { return numbers() > 1 ? Mark::joined_points : Mark::points; }

  /// Empty if the row does not vary along the axis.
  [[nodiscard]] std::optional<double> position(int scenario, int method) const {
    const auto found = std::ranges::find(values_, value(of_scenarios_ ? scenario : method));
    return found == values_.end() ? std::nullopt : std::optional(place(found - values_.begin()));
  }
  /// Of the level line of a method that does not vary along the axis.
  [[nodiscard]] std::vector<double> ends() const {
    if (values_.empty() || of_scenarios_) return {};
    const double margin = is_scale() ? 0 : 0.4;
    return {place(0) - margin, place(std::ssize(values_) - 1) + margin};
  }

  [[nodiscard]] Axis axis() const {
    Axis result{.label = key_label(key_)};
    if (is_scale()) {
      const double last = place(std::ssize(values_) - 1);
      result.log = place(0) > 0 && last >= 8 * place(0);
      // Room for points that are set side by side.
      const auto beyond = [&](double from, double to) {
        return result.log ? to * std::pow(to / from, 0.08) : to + 0.08 * (to - from);
      };
      result.min = beyond(last, place(0));
      result.max = beyond(place(0), last);
    } else {
      result.min = 0.5;
      result.max = static_cast<double>(values_.size()) + 0.5;
    }
    for (std::ptrdiff_t i = 0; i < std::ssize(values_); ++i)
      result.ticks.push_back({place(i), ticks_.at(values_[i])});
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
    return values_.size() > 1 && std::ranges::all_of(values_, [](const Value& it) {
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
  std::map<Value, std::string> ticks_;
};

/// A method that does not vary along the axis is a level line.
Figure parameter_trend(const StudyGrid& grid, const std::string& metric, const std::string& key) {
  const PanelPlan plan = plan_panels(grid, key, metric);
  const TrendAxis axis(grid, key, plan);
  const Axis x_axis = axis.axis();
  const Mark mark = axis.mark();
  return fill_panels(
      grid, plan, [&](Panel& panel, const MethodGroup& group, std::size_t i, const StudyReport::Row& row) {
        if (panel.series.empty()) panel.x = x_axis;
        const std::optional<double> position = axis.position(row.scenario, row.method);
        for (const double x : position ? std::vector{*position} : axis.ends())
          add_trend_point(panel, group.looks[i], position ? mark : Mark::line, x, row_metric(row, metric));
      });
}

/// A point for each method setting.
Figure method_trend(const StudyGrid& grid, const std::string& metric) {
  return fill_panels(grid, plan_panels(grid, "", metric),
                     [&](Panel& panel, const MethodGroup& group, std::size_t i, const StudyReport::Row& row) {
                       if (panel.series.empty()) panel.x = method_axis(grid, group);
                       add_trend_point(panel, group.looks[i], Mark::points, static_cast<double>(i + 1),
                                       row_metric(row, metric));
                     });
}

/// The panels of each parameter of the data that varies while the others stay.
Figure factor_trend(const StudyGrid& grid, const std::string& metric) {
  Figure figure;
  for (const std::string& key : grid.labels.scenario_keys()) {
    if (!varies_alone(grid, key)) continue;
    for (Panel& panel : parameter_trend(grid, metric, key).panels) figure.panels.push_back(std::move(panel));
  }
  return figure;
}

std::string measure_label(const std::string& name) {
  return name == "dropout_rate" ? "Share of zeros" : metric_label(name);
}

/// Points are joined along the parameter that moves the measure furthest.
Figure measured_trend(const StudyGrid& grid, const std::string& metric, const std::string& measure) {
  const auto draw = [&](const std::string& along, Mark mark) {
    return fill_panels(
        grid, plan_panels(grid, along, metric),
        [&](Panel& panel, const MethodGroup& group, std::size_t i, const StudyReport::Row& row) {
          const double x = measure == "dropout_rate"
                               ? std::fmax(0.0, grid.report->scenarios[row.scenario].dropout_rate)
                               : row_metric(row, measure).mean;
          panel.x.label = measure_label(measure);
          add_trend_point(panel, group.looks[i], mark, x, row_metric(row, metric));
        });
  };
  Figure best = draw("scenario", Mark::points);
  double furthest = 0;
  for (const Keys& keys : {grid.labels.scenario_keys(), grid.method_keys()}) {
    for (const std::string& key : keys) {
      Figure figure = draw(key, Mark::joined_points);
      double span = 0;
      for (const Panel& panel : figure.panels) {
        for (const Series& series : panel.series) span = std::max(span, series.x.back() - series.x.front());
      }
      if (span <= furthest) continue;
      furthest = span;
      best = std::move(figure);
      best.caption = fmt::format(" Points are joined along {}.", key_label(key));
    }
  }
  double low = StudyReport::unknown;
  double high = StudyReport::unknown;
  for (const Panel& panel : best.panels) {
    for (const Series& series : panel.series) {
      low = std::fmin(low, series.x.front());
      high = std::fmax(high, series.x.back());
    }
  }
  const double margin = 0.08 * (high - low) + 0.002;
  for (Panel& panel : best.panels) panel.x = {panel.x.label, low - margin, high + margin};
  return best;
}

}  // namespace

void add_trend_point(Panel& panel, const Series& look, Mark mark, double x,
                     const StudyReport::Metric& estimate) {
  if (!std::isfinite(estimate.mean) || !std::isfinite(x)) return;
  auto series = std::ranges::find(panel.series, look.label, &Series::label);
  if (series == panel.series.end()) series = panel.series.insert(series, look);
  series->mark = mark;
  const auto at = std::ranges::upper_bound(series->x, x) - series->x.begin();
  series->x.insert(series->x.begin() + at, x);
  series->y.insert(series->y.begin() + at, estimate.mean);
  series->lower.insert(series->lower.begin() + at, estimate.interval.lower);
  series->upper.insert(series->upper.begin() + at, estimate.interval.upper);
}

Figure trend_figure(const StudyGrid& grid, const std::string& metric, const std::string& key,
                    std::optional<double> level) {
  const bool is_measured =
      key != "method" && key != "scenario" && key != "factor" && !grid.labels.is_varying(key);
  Figure figure = key == "method"                                   ? method_trend(grid, metric)
                  : is_measured                                     ? measured_trend(grid, metric, key)
                  : key == "factor" && !grid.labels.is_varying(key) ? factor_trend(grid, metric)
                                                                    : parameter_trend(grid, metric, key);
  figure.name = fmt::format("{}-by-{}", metric, key);
  figure.title = fmt::format("{} against {}", metric_label(metric),
                             is_measured       ? measure_label(key)
                             : key == "factor" ? "each factor"
                                               : key_label(key));
  figure.caption = fmt::format(
      "Means over repetitions, with 95% Monte Carlo intervals.{}{}{}", figure.caption,
      key == "method" ? "" : " Points at the same value are set side by side.", grid.labels.baseline_note());
  figure.aspect = 0.85;
  limit_panels(figure);
  if (level) {
    for (Panel& panel : figure.panels)
      panel.series.insert(panel.series.begin(),
                          guide_line(panel.x.min.value_or(0), *level, panel.x.max.value_or(1), *level));
  }
  share_upright_axis(figure, metric_label(metric));
  return figure;
}

std::vector<Figure> trend_figures(const StudyGrid& grid) {
  Keys keys = grid.method_keys();
  std::ranges::sort(keys);
  keys.insert(keys.end(), grid.labels.scenario_keys().begin(), grid.labels.scenario_keys().end());
  std::erase_if(keys, [&](const std::string& key) {
    return TrendAxis(grid, key, plan_panels(grid, key)).numbers() < 3;
  });
  if (grid.labels.varies_one_factor()) keys.insert(keys.begin(), "factor");
  std::vector<Figure> figures;
  for (const std::string& key : keys) {
    for (const char* metric : {"auc", "ap", "timing"}) figures.push_back(trend_figure(grid, metric, key));
  }
  return figures;
}

}  // namespace tvnet
