#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/report/study/study_grid.hpp"
#include "analysis/scoring/metric.hpp"

namespace tvnet {
namespace {

/// Chance alone spreads twenty means over about the width of one 95% interval. On a scale of so many such
/// widths, that is a fifth of the colours.
constexpr double intervals_on_the_scale = 5;

/// Where a row lies on one axis. Numbers sort by their value, and the rest by their place in the study.
struct MapPlace {
  bool is_word = false;
  double order = 0;
  std::string label;
};

/// Empty if the row has no such parameter.
std::optional<MapPlace> map_place(const StudyGrid& grid, const StudyReport::Row& row, const std::string& key,
                                  const Keys& axes) {
  const StudyLabels& labels = grid.labels;
  if (key == "method")
    return MapPlace{true, static_cast<double>(row.method), labels.method(row.method, axes)};
  if (key == "scenario")
    return MapPlace{true, static_cast<double>(row.scenario), labels.scenario_tick(row.scenario, key)};
  const bool of_data = std::ranges::count(labels.scenario_keys(), key) > 0;
  const Value& value = entry_value(
      of_data ? grid.report->scenarios[row.scenario].parameters : grid.report->methods[row.method].parameters,
      key);
  if (value == Value()) return std::nullopt;
  if (const auto* number = std::get_if<double>(&value)) return MapPlace{false, *number, to_text(value)};
  return MapPlace{true, static_cast<double>(of_data ? row.scenario : row.method), value_label(value)};
}

struct MapCell {
  MapPlace x;
  MapPlace y;
  StudyReport::Metric estimate;
};

struct MapPart {
  std::string method;
  std::vector<int> scenarios{};
  std::vector<MapCell> cells{};
};

/// The distinct places, evenly spaced from 1.
Axis map_axis(const MapPart& part, MapPlace MapCell::*side, const std::string& key) {
  std::vector<MapPlace> places;
  for (const MapCell& cell : part.cells) {
    if (std::ranges::count(places, (cell.*side).label, &MapPlace::label) == 0) places.push_back(cell.*side);
  }
  std::ranges::stable_sort(places, {},
                           [](const MapPlace& place) { return std::pair(place.is_word, place.order); });
  Axis axis{.label = key == "method" ? "" : key_label(key)};
  for (double position = 1; const MapPlace& place : places) axis.ticks.push_back({position++, place.label});
  return axis;
}

/// The rows that agree on all but the axes. A method or scenario that is not varied on both would be a strip,
/// and is left out unless all are.
std::vector<MapPart> map_parts(const StudyGrid& grid, const std::string& metric, const Keys& axes) {
  const auto is_axis = [&](const char* key) { return std::ranges::count(axes, key) > 0; };
  std::map<std::pair<std::string, std::string>, std::size_t> places;
  std::vector<MapPart> parts;
  for (const int scenario : grid.scenarios) {
    const std::string data = is_axis("scenario") ? "" : grid.labels.scenario_settings(scenario, axes);
    for (const int method : grid.methods) {
      const StudyReport::Row* row = grid.row(scenario, method);
      if (row == nullptr || !std::isfinite(row_metric(*row, metric).mean)) continue;
      const auto x = map_place(grid, *row, axes[0], axes);
      const auto y = map_place(grid, *row, axes[1], axes);
      if (!x || !y) continue;
      const std::string name = is_axis("method") ? "" : grid.labels.method(method, axes);
      const auto [place, is_new] = places.try_emplace({data, name}, parts.size());
      if (is_new) parts.push_back({name});
      MapPart& part = parts[place->second];
      if (!is_axis("scenario") && (part.scenarios.empty() || part.scenarios.back() != scenario))
        part.scenarios.push_back(scenario);
      part.cells.push_back({*x, *y, row_metric(*row, metric)});
    }
  }
  const auto is_strip = [](const MapPart& part) {
    return map_axis(part, &MapCell::x, "").ticks.size() < 2 ||
           map_axis(part, &MapCell::y, "").ticks.size() < 2;
  };
  if (!std::ranges::all_of(parts, is_strip)) std::erase_if(parts, is_strip);
  return parts;
}

struct MapScale {
  Axis colour;
  int decimals = 3;
};

/// One for all panels. It is never so narrow that chance would fill it.
MapScale map_scale(const std::vector<MapPart>& parts, const std::string& metric) {
  std::vector<double> widths;
  double low = StudyReport::unknown;
  double high = StudyReport::unknown;
  double error = StudyReport::unknown;
  for (const MapPart& part : parts) {
    for (const MapCell& cell : part.cells) {
      const double width = cell.estimate.interval.upper - cell.estimate.interval.lower;
      widths.push_back(std::isnan(width) ? HUGE_VAL : width);
      low = std::fmin(low, cell.estimate.mean);
      high = std::fmax(high, cell.estimate.mean);
      error = std::fmax(error, cell.estimate.mcse);
    }
  }
  std::ranges::sort(widths);
  const double width = widths[widths.size() / 2];
  const ValueRange range = measure_range(metric);
  double span = std::min(intervals_on_the_scale * width, range.highest - range.lowest);
  if (!std::isfinite(span) || span < high - low) span = high - low;
  const double start = std::max(range.lowest, std::min((low + high - span) / 2, range.highest - span));
  const int decimals = std::abs(high) >= 100 ? 0 : std::abs(high) >= 10 ? 1 : width < 0.04 ? 3 : 2;
  std::string label = metric_label(metric);
  if (error > 0) label += fmt::format(" (SE ≤ {:.2g})", error);
  return {{label, start, start + span}, decimals};
}

Panel map_panel(const MapPart& part, const Keys& axes, const MapScale& scale) {
  Panel panel{.x = map_axis(part, &MapCell::x, axes[0]), .y = map_axis(part, &MapCell::y, axes[1])};
  HeatMap map{.x = {}, .y = {}, .values = {}, .colour = scale.colour};
  for (const Tick& tick : panel.x.ticks) map.x.push_back(tick.position);
  for (const Tick& y : panel.y.ticks) {
    map.y.push_back(y.position);
    for (const Tick& x : panel.x.ticks) {
      map.values.push_back(StudyReport::unknown);
      map.notes.push_back({"", fmt::format("{}={}, {}={}", axes[0], x.label, axes[1], y.label),
                           StudyReport::unknown, StudyReport::unknown});
    }
  }
  const auto index = [](const Axis& axis, const MapPlace& place) {
    return static_cast<std::size_t>(std::ranges::find(axis.ticks, place.label, &Tick::label) -
                                    axis.ticks.begin());
  };
  for (const auto& [x, y, estimate] : part.cells) {
    const std::size_t cell = index(panel.y, y) * map.x.size() + index(panel.x, x);
    map.values[cell] = estimate.mean;
    map.notes[cell] = {fmt::format("{:.{}f}", estimate.mean, scale.decimals), map.notes[cell].label,
                       estimate.interval.lower, estimate.interval.upper};
  }
  panel.heat_map = std::move(map);
  return panel;
}

}  // namespace

Figure heat_map_figure(const StudyGrid& grid, const std::string& metric, const std::string& x,
                       const std::string& y) {
  Figure figure{.name = metric + "-heatmap",
                .title = fmt::format("{} over {} and {}", metric_label(metric), key_label(x), key_label(y)),
                .caption =
                    "Means over repetitions, with the largest Monte Carlo standard error beside the scale. "
                    "Where chance could explain the differences, they take up little of the scale." +
                    grid.labels.baseline_note(),
                .aspect = 0.85};
  const Keys axes{x, y};
  const std::vector<MapPart> parts = map_parts(grid, metric, axes);
  if (parts.empty()) return figure;
  const MapScale scale = map_scale(parts, metric);
  for (const MapPart& part : parts) {
    figure.panels.push_back(map_panel(part, axes, scale));
    figure.panels.back().title = joined_labels(part.method, grid.labels.shared_title(part.scenarios, axes));
  }
  limit_panels(figure);
  return figure;
}

Figure default_heat_map(const StudyGrid& grid) {
  for (const int method : grid.methods) {
    Keys keys = grid.labels.method_keys(method);
    if (keys.size() < 2) continue;
    std::erase_if(keys, [&](const std::string& key) { return grid.labels.numbers(method, key) < 3; });
    if (keys.size() > 1) return heat_map_figure(grid, "auc", keys[0], keys[1]);
  }
  return {};
}

}  // namespace tvnet
