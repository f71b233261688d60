#include "analysis/report/figures/scales.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace tvnet {
namespace {

constexpr double range_padding = 0.04;
constexpr std::size_t most_centre_ticks = 12;

double to_scale(double value, bool log) { return log ? std::log10(value) : value; }
double from_scale(double value, bool log) { return log ? std::pow(10, value) : value; }

Tick number_tick(double value, int digits) { return {value, fmt::format("{:.{}g}", value + 0.0, digits)}; }

/// Up to six multiples of 1, 2 or 5 times a power of ten.
std::vector<Tick> linear_ticks(double min, double max) {
  const double rough = (max - min) / 6;
  const double power = std::pow(10, std::floor(std::log10(rough)));
  const double step = power * (rough < power * 2 ? 2 : rough < power * 5 ? 5 : 10);
  const double largest = std::max(std::abs(min), std::abs(max));
  const int digits = std::max(6, 2 + static_cast<int>(std::log10(largest / step)));
  const double first = std::ceil(min / step - 1e-9);
  std::vector<Tick> ticks;
  ticks.reserve(7);
  for (int i = 0; i < 7; ++i) ticks.push_back(number_tick((first + i) * step, digits));
  return ticks;
}

std::vector<Tick> log_ticks(double min, double max) {
  const double decades = std::log10(max) - std::log10(min);
  if (decades < 0.9) return linear_ticks(min, max);
  const int stride = 1 + static_cast<int>(decades / 6);
  std::vector<Tick> ticks;
  for (int exponent = static_cast<int>(std::floor(std::log10(min))); exponent <= std::log10(max) + 1e-9;
       exponent += stride) {
    for (const int multiple : {1, 2, 5}) {
      if (multiple == 1 || decades < 2.2) ticks.push_back(number_tick(multiple * std::pow(10, exponent), 6));
    }
  }
  return ticks;
}

/// `padded` values keep a margin to the ends of the range. `flush` values may touch them.
AxisScale fit_scale(const Axis& axis, const std::vector<double>& padded, const std::vector<double>& flush) {
  AxisScale scale{.log = axis.log};
  double low = std::numeric_limits<double>::infinity();
  double high = -low;
  const auto cover = [&](const std::vector<double>& values) {
    for (const double value : values) {
      if (!scale.can_show(value)) continue;
      low = std::min(low, to_scale(value, axis.log));
      high = std::max(high, to_scale(value, axis.log));
    }
  };
  cover(flush);
  const double flush_low = low;
  const double flush_high = high;
  cover(padded);
  if (low > high) low = high = 0;
  const double margin = range_padding * (high - low);
  if (low < flush_low) low -= margin;
  if (high > flush_high) high += margin;

  const bool has_min = axis.min && scale.can_show(*axis.min);
  const bool has_max = axis.max && scale.can_show(*axis.max);
  if (has_min) low = to_scale(*axis.min, axis.log);
  if (has_max) high = to_scale(*axis.max, axis.log);
  if (!(high - low > 1e-12 * std::abs(low) + 1e-300)) {
    const double centre = has_min ? low : high;
    const double half = axis.log || std::abs(centre) < 1e-290 ? 0.5 : 0.1 * std::abs(centre);
    low = has_min && !has_max ? centre : centre - half;
    high = has_max && !has_min ? centre : centre + half;
  }
  scale.min = from_scale(low, axis.log);
  scale.max = from_scale(high, axis.log);

  scale.ticks = axis.ticks;
  if (scale.ticks.empty()) scale.ticks = (axis.log ? log_ticks : linear_ticks)(scale.min, scale.max);
  std::erase_if(scale.ticks,
                [&](const Tick& tick) { return !(std::abs(scale.share(tick.position) - 0.5) < 0.5 + 1e-9); });
  std::ranges::sort(scale.ticks, {}, &Tick::position);
  return scale;
}

/// A small heat map has a tick at each cell.
Axis with_centre_ticks(Axis axis, const std::vector<double>& centres) {
  if (axis.ticks.empty() && centres.size() <= most_centre_ticks) {
    for (const double centre : centres) axis.ticks.push_back(number_tick(centre, centre < 1000 ? 3 : 6));
  }
  return axis;
}

}  // namespace

bool AxisScale::can_show(double value) const { return std::abs(value) < 1e290 && (!log || value > 1e-290); }

double AxisScale::share(double value) const {
  return (to_scale(value, log) - to_scale(min, log)) / (to_scale(max, log) - to_scale(min, log));
}

std::vector<double> cell_edges(const std::vector<double>& centres, bool log) {
  std::vector<double> at;
  at.reserve(centres.size());
  for (const double centre : centres) at.push_back(to_scale(centre, log));
  if (at.size() == 1) return {from_scale(at[0] - 0.5, log), from_scale(at[0] + 0.5, log)};
  at.insert(at.begin(), 2 * at[0] - at[1]);
  at.push_back(2 * at.back() - at[at.size() - 2]);
  std::vector<double> edges;
  for (std::size_t i = 1; i < at.size(); ++i) edges.push_back(from_scale((at[i - 1] + at[i]) / 2, log));
  return edges;
}

double bar_width(const Series& bars) {
  double width = std::numeric_limits<double>::infinity();
  for (std::size_t i = 1; i < bars.x.size(); ++i) {
    const double gap = std::abs(bars.x[i] - bars.x[i - 1]);
    if (gap > 0) width = std::min(width, gap);
  }
  return std::isfinite(width) ? width : 1;
}

PanelScales panel_scales(const Panel& panel) {
  std::vector<double> x, y, flush_x, flush_y;
  if (panel.heat_map) {
    flush_x = cell_edges(panel.heat_map->x, panel.x.log);
    flush_y = cell_edges(panel.heat_map->y, panel.y.log);
  }
  for (const Series& series : panel.series) {
    x.insert(x.end(), series.x.begin(), series.x.end());
    for (const auto* values : {&series.y, &series.lower, &series.upper}) {
      y.insert(y.end(), values->begin(), values->end());
    }
    if (series.mark != Mark::bars) continue;
    flush_y.push_back(0);
    const double half = bar_width(series) / 2;
    for (const double centre : series.x) flush_x.insert(flush_x.end(), {centre - half, centre + half});
  }
  const auto& map = panel.heat_map;
  return {fit_scale(map ? with_centre_ticks(panel.x, map->x) : panel.x, x, flush_x),
          fit_scale(map ? with_centre_ticks(panel.y, map->y) : panel.y, y, flush_y),
          map ? fit_scale(map->colour, {}, map->values) : AxisScale{}};
}

}  // namespace tvnet
