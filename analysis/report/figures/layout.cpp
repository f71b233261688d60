#include "analysis/report/figures/layout.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/report/figures/legend.hpp"
#include "analysis/report/figures/lettering.hpp"

namespace tvnet {
namespace {

constexpr double page_edge = 8;
/// From an axis to its ticks' labels.
constexpr double tick_room = 8;
constexpr double widest_tick_label = 130;
constexpr double colour_bar_width = 12;
constexpr double smallest_plot = 70;
constexpr double slant = std::numbers::sqrt2 / 2;

/// A panel's lettering around a plot whose top left corner is at (0, 0), and the room that it takes.
struct PanelFrame {
  PlacedPanel placed;
  std::vector<PlacedText> texts{};
  double left = 0;
  double right = 0;
  double top = 0;
  double bottom = 0;
};

/// Shortens the labels and returns the width of the widest.
double shorten_ticks(AxisScale& scale) {
  double widest = 0;
  for (Tick& tick : scale.ticks) {
    if (!tick.label.empty()) tick.label = wrap_lettering(tick.label, widest_tick_label, 1).front();
    widest = std::max(widest, lettering_width(tick.label));
  }
  return widest;
}

/// Drops each tick that is closer than `pitch` to the last one kept.
void thin_ticks(AxisScale& scale, double length, double pitch) {
  std::vector<Tick> kept;
  for (const Tick& tick : scale.ticks) {
    if (kept.empty() || (scale.share(tick.position) - scale.share(kept.back().position)) * length >= pitch) {
      kept.push_back(tick);
    }
  }
  scale.ticks = kept;
}

bool fit_side_by_side(const AxisScale& scale, double length) {
  return std::ranges::adjacent_find(scale.ticks, [&](const Tick& a, const Tick& b) {
           return (scale.share(b.position) - scale.share(a.position)) * length <
                  (lettering_width(a.label) + lettering_width(b.label)) / 2 + 4;
         }) == scale.ticks.end();
}

/// Each label in a few lines under its tick. Empty if a word would have to be broken or left out.
std::vector<std::vector<std::string>> stacked_ticks(const AxisScale& scale, double length) {
  constexpr int most_lines = 4;
  double room = length;
  for (std::size_t i = 1; i < scale.ticks.size(); ++i)
    room = std::min(
        room, (scale.share(scale.ticks[i].position) - scale.share(scale.ticks[i - 1].position)) * length);
  std::vector<std::vector<std::string>> stacks;
  for (const Tick& tick : scale.ticks) {
    // Lines of several words keep a gap that is wider than a space.
    const bool is_one_word = tick.label.find(' ') == std::string::npos;
    stacks.push_back(wrap_lettering(tick.label, room - (is_one_word ? 4 : 10), most_lines));
    if (fmt::format("{}", fmt::join(stacks.back(), " ")) != tick.label) return {};
  }
  return stacks;
}

void letter_stacked_ticks(const std::vector<std::vector<std::string>>& stacks, PanelFrame& frame) {
  const AxisScale& scale = frame.placed.scales.x;
  const PixelBox& plot = frame.placed.plot;
  for (std::size_t i = 0; i < stacks.size(); ++i) {
    const double x = scale.share(scale.ticks[i].position) * plot.width;
    double depth = tick_room;
    for (const std::string& line : stacks[i]) {
      frame.texts.push_back({line, x, plot.height + depth + 6, TextAnchor::centre});
      frame.left = std::max(frame.left, lettering_width(line) / 2 - x);
      frame.right = std::max(frame.right, x + lettering_width(line) / 2 - plot.width);
      depth += letter_size + 1;
    }
    frame.bottom = std::max(frame.bottom, depth + 2);
  }
}

/// Words are slanted if they do not fit side by side, and numbers are thinned.
void letter_single_ticks(bool may_slant, PanelFrame& frame) {
  AxisScale& scale = frame.placed.scales.x;
  const PixelBox& plot = frame.placed.plot;
  const double widest = shorten_ticks(scale);
  const bool slanted = may_slant && widest > 2 * letter_size && !fit_side_by_side(scale, plot.width);
  if (!fit_side_by_side(scale, plot.width))
    thin_ticks(scale, plot.width, slanted ? letter_size / slant : widest + 4);
  for (const Tick& tick : scale.ticks) {
    const double x = scale.share(tick.position) * plot.width;
    const double width = lettering_width(tick.label);
    frame.texts.push_back({tick.label, x, plot.height + tick_room + (slanted ? 3 : 6),
                           slanted ? TextAnchor::right : TextAnchor::centre, slanted ? 45 : 0});
    frame.left = std::max(frame.left, width * (slanted ? slant : 0.5) - x);
    if (!slanted) frame.right = std::max(frame.right, x + width / 2 - plot.width);
  }
  frame.bottom = tick_room + (slanted ? widest * slant + 10 : line_pitch);
}

void letter_x_axis(const Axis& axis, PanelFrame& frame) {
  const PixelBox& plot = frame.placed.plot;
  if (const auto stacks = stacked_ticks(frame.placed.scales.x, plot.width); !stacks.empty()) {
    letter_stacked_ticks(stacks, frame);
  } else {
    letter_single_ticks(!axis.ticks.empty(), frame);
  }
  for (const std::string& line : wrap_lettering(axis.label, plot.width + 20, 2)) {
    frame.texts.push_back(
        {line, plot.width / 2, plot.height + frame.bottom + line_pitch / 2, TextAnchor::centre});
    frame.bottom += line_pitch;
  }
}

/// Letters an upright axis at `x`, to its left (`side` -1) or its right (1). Returns the room taken.
double letter_upright_axis(const Axis& axis, AxisScale& scale, double x, int side, PanelFrame& frame) {
  const double height = frame.placed.plot.height;
  const double room = tick_room + shorten_ticks(scale) + 5;
  thin_ticks(scale, height, letter_size);
  for (const Tick& tick : scale.ticks) {
    frame.texts.push_back({tick.label, x + side * tick_room, (1 - scale.share(tick.position)) * height,
                           side < 0 ? TextAnchor::right : TextAnchor::left});
  }
  const std::vector<std::string> lines = wrap_lettering(axis.label, height + 30, 4);
  const double depth = static_cast<double>(lines.size()) * line_pitch;
  double centre = (side < 0 ? x - room - depth : x + room) + line_pitch / 2;
  for (const std::string& line : lines) {
    frame.texts.push_back({line, centre, height / 2, TextAnchor::centre, 90});
    centre += line_pitch;
  }
  return room + depth;
}

/// The lower half of the palette is dark. Where all cells are near its middle, a few in black would stand
/// out.
void letter_cells(const HeatMap& map, PanelFrame& frame) {
  const PixelBox& plot = frame.placed.plot;
  const PanelScales& scales = frame.placed.scales;
  const auto fits = [&](const HeatMap::Note& note) {
    return lettering_width(note.text) + 2 <= plot.width / static_cast<double>(map.x.size());
  };
  if (plot.height < letter_size * static_cast<double>(map.y.size()) || !std::ranges::all_of(map.notes, fits))
    return;
  const auto is_light = [&](double value) { return scales.colour.share(value) > 0.7; };
  const double darkest_under_black = std::ranges::any_of(map.values, is_light) ? 0.55 : 1;
  for (std::size_t i = 0; i < map.notes.size(); ++i) {
    if (map.notes[i].text.empty()) continue;
    frame.texts.push_back({printable_text(map.notes[i].text),
                           scales.x.share(map.x[i % map.x.size()]) * plot.width,
                           (1 - scales.y.share(map.y[i / map.x.size()])) * plot.height, TextAnchor::centre, 0,
                           scales.colour.share(map.values[i]) < darkest_under_black});
  }
}

PanelFrame frame_panel(const Panel& panel, double width, double height, bool with_colour_bar) {
  PanelFrame frame{.placed = {panel_scales(panel), {0, 0, width, height}}, .right = 12};
  PlacedPanel& placed = frame.placed;
  frame.left = letter_upright_axis(panel.y, placed.scales.y, 0, -1, frame);
  if (with_colour_bar) {
    placed.colour_bar = {width + 10, 0, colour_bar_width, height};
    const double edge = placed.colour_bar.right();
    frame.right =
        edge - width + letter_upright_axis(panel.heat_map->colour, placed.scales.colour, edge - 3, 1, frame);
  }
  letter_x_axis(panel.x, frame);
  if (panel.heat_map) letter_cells(*panel.heat_map, frame);
  const std::vector<std::string> title = wrap_lettering(panel.title, width + 24, 4);
  frame.top = 8 + static_cast<double>(title.size()) * line_pitch;
  double y = line_pitch / 2 - frame.top;
  for (const std::string& line : title) {
    frame.texts.push_back({line, width / 2, y, TextAnchor::centre});
    y += line_pitch;
  }
  return frame;
}

/// Heat maps in a row that are on one fixed scale share the colour bar of the last.
bool needs_colour_bar(const Figure& figure, std::size_t i) {
  const auto& map = figure.panels[i].heat_map;
  if (!map) return false;
  const bool ends_row = (i + 1) % column_count(figure) == 0 || i + 1 == figure.panels.size();
  if (ends_row || !figure.panels[i + 1].heat_map) return true;
  const Axis& next = figure.panels[i + 1].heat_map->colour;
  return !next.min || !next.max || next.min != map->colour.min || next.max != map->colour.max ||
         next.log != map->colour.log || next.label != map->colour.label;
}

void place_frame(PanelFrame frame, double left, double top, FigureLayout& layout) {
  for (PixelBox* box : {&frame.placed.plot, &frame.placed.colour_bar}) {
    box->left += left;
    box->top += top;
  }
  layout.panels.push_back(frame.placed);
  LegendBlock{.texts = frame.texts}.add_to(layout, left, top);
}

/// All panels or none have their legend in a corner.
bool legends_fit_corners(const Figure& figure, const std::vector<PanelFrame>& frames) {
  for (std::size_t i = 0; i < frames.size(); ++i) {
    const LegendBlock legend = legend_block(figure.panels[i], frames[i].placed.plot.width - 12);
    if (legend.height > 0 && !corner_place(figure.panels[i], frames[i].placed, legend)) return false;
  }
  return true;
}

void mention_log_scale(Axis& axis) {
  if (axis.log && axis.label.find("log scale") == std::string::npos)
    axis.label += axis.label.empty() ? "log scale" : " (log scale)";
}

FigureLayout lay_out_plots(const Figure& figure, const Panel& shared, double plot_width, double plot_height) {
  const int columns = column_count(figure);
  std::vector<PanelFrame> frames;
  double left = 0;
  std::vector<double> rights(columns);
  for (std::size_t i = 0; i < figure.panels.size(); ++i) {
    frames.push_back(frame_panel(figure.panels[i], plot_width, plot_height, needs_colour_bar(figure, i)));
    left = std::max(left, frames.back().left + page_edge);
    rights[i % columns] = std::max(rights[i % columns], frames.back().right + page_edge);
  }
  std::vector<double> cell_edge{0};
  for (const double right : rights) cell_edge.push_back(cell_edge.back() + left + plot_width + right);
  const bool in_corners = legends_fit_corners(figure, frames);

  FigureLayout layout{.width = std::ceil(cell_edge.back())};
  for (std::size_t first = 0; first < frames.size(); first += columns) {
    const std::size_t end = std::min(frames.size(), first + columns);
    double top = 0;
    double bottom = 0;
    for (std::size_t i = first; i < end; ++i) {
      top = std::max(top, frames[i].top);
      bottom = std::max(bottom, frames[i].bottom);
    }
    const double plot_top = layout.height + page_edge + top;
    const double legend_top = plot_top + plot_height + bottom + 6;
    layout.height = legend_top;
    for (std::size_t i = first; i < end; ++i) {
      const double cell_left = cell_edge[i - first];
      const double cell_width = cell_edge[i - first + 1] - cell_left;
      place_frame(frames[i], cell_left + left, plot_top, layout);
      const LegendBlock legend =
          legend_block(figure.panels[i], in_corners ? plot_width - 12 : cell_width - 2 * page_edge);
      if (!in_corners) {
        legend.add_to(layout, cell_left + std::min(left, cell_width - page_edge - legend.width), legend_top);
        layout.height = std::max(layout.height, legend_top + legend.height + 4);
      } else if (const auto box = corner_place(figure.panels[i], layout.panels.back(), legend)) {
        legend.add_to(layout, box->left, box->top);
      }
    }
  }
  if (!shared.series.empty()) {
    layout.height += 6;
    const LegendBlock legend = legend_block(shared, layout.width - 2 * page_edge);
    legend.add_to(layout, (layout.width - legend.width) / 2, layout.height);
    layout.height += legend.height;
  }
  layout.height = std::ceil(layout.height + page_edge);
  return layout;
}

}  // namespace

FigureLayout lay_out(Figure figure) {
  for (Panel& panel : figure.panels) {
    mention_log_scale(panel.x);
    mention_log_scale(panel.y);
    if (panel.heat_map) mention_log_scale(panel.heat_map->colour);
  }
  const Panel shared = take_shared_legend(figure.panels);
  const int columns = column_count(figure);
  const double rows = std::ceil(static_cast<double>(figure.panels.size()) / columns);
  const double aspect = std::clamp(figure.aspect, 0.2, 3.0);
  double plot_width = columns == 1 ? 340 : columns == 2 ? 290 : columns == 3 ? 220 : 170;
  double plot_height = plot_width * aspect;
  FigureLayout layout = lay_out_plots(figure, shared, plot_width, plot_height);

  // The lettering takes more room around a smaller plot, so the size is reached in steps. After the first
  // few, plots only shrink, lest they swing between two ways to wrap.
  const double width = std::round(figure.width * pixels_per_centimetre);
  const double height = std::round(figure.height * pixels_per_centimetre);
  for (int step = 0; step < 8 && (width > 0 || height > 0); ++step) {
    const auto change = [step](double spare) { return step < 3 ? spare : std::min(0.0, spare); };
    if (width > 0) plot_width = std::max(smallest_plot, plot_width + change(width - layout.width) / columns);
    plot_height = height > 0 ? std::max(smallest_plot, plot_height + change(height - layout.height) / rows)
                             : plot_width * aspect;
    layout = lay_out_plots(figure, shared, plot_width, plot_height);
  }
  layout.width = std::max(layout.width, width);
  layout.height = std::max(layout.height, height);
  return layout;
}

}  // namespace tvnet
