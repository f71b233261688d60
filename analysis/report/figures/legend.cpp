#include "analysis/report/figures/legend.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/report/figures/lettering.hpp"

namespace tvnet {
namespace {

constexpr double swatch_width = 22;
constexpr double legend_indent = swatch_width + 6;
constexpr double legend_gap = 16;
constexpr double corner_inset = 6;
constexpr std::size_t most_legend_entries = 42;

struct LegendEntry {
  std::string label;
  std::string note;
  PlacedSwatch swatch;

  bool operator==(const LegendEntry& other) const {
    return label == other.label && note == other.note && swatch.looks_like(other.swatch);
  }
};

std::vector<LegendEntry> legend_entries(const Panel& panel) {
  std::vector<LegendEntry> entries;
  if (panel.legend == Legend::none) return entries;
  const std::vector<int> styles = series_styles(panel);
  for (std::size_t i = 0; i < styles.size(); ++i) {
    const Series& series = panel.series[i];
    const LegendEntry entry{series.label,
                            series.note,
                            {series.mark, {styles[i], series.shade, series.variant}, series.y.empty()}};
    if (!entry.label.empty() && std::ranges::find(entries, entry) == entries.end()) entries.push_back(entry);
  }
  return entries;
}

/// However long the label is, the note is kept whole.
std::vector<std::string> entry_lines(const LegendEntry& entry, double width) {
  std::vector<std::string> lines = wrap_lettering(entry.label, width, 3);
  if (entry.note.empty()) return lines;
  const std::string note = wrap_lettering("(" + entry.note + ")", width, 1).front();
  if (lettering_width(lines.back() + ' ' + note) <= width) {
    lines.back() += ' ' + note;
  } else {
    lines.push_back(note);
  }
  return lines;
}

bool passes_through(const Series& series, const PlacedPanel& placed, const PixelBox& box) {
  constexpr int steps = 16;
  const auto pixel_x = [&](double x) {
    return placed.plot.left + placed.scales.x.share(x) * placed.plot.width;
  };
  const auto pixel_y = [&](double y) {
    return placed.plot.bottom() - placed.scales.y.share(y) * placed.plot.height;
  };
  const bool is_joined = series.mark == Mark::line || series.mark == Mark::joined_points;
  const auto& lower = series.lower.empty() ? series.y : series.lower;
  const auto& upper = series.upper.empty() ? series.y : series.upper;
  for (std::size_t i = 0; i < lower.size(); ++i) {
    const std::size_t next = is_joined ? std::min(i + 1, lower.size() - 1) : i;
    for (int step = 0; step < (next == i ? 1 : steps); ++step) {
      const double part = static_cast<double>(step) / steps;
      const double x = std::lerp(pixel_x(series.x[i]), pixel_x(series.x[next]), part);
      const double top = std::lerp(pixel_y(upper[i]), pixel_y(upper[next]), part);
      const double bottom = series.mark == Mark::bars
                                ? placed.plot.bottom()
                                : std::lerp(pixel_y(lower[i]), pixel_y(lower[next]), part);
      if (x >= box.left && x <= box.right() && bottom >= box.top && top <= box.bottom()) return true;
    }
  }
  return false;
}

}  // namespace

void LegendBlock::add_to(FigureLayout& layout, double left, double top) const {
  for (PlacedText text : texts) {
    text.x += left;
    text.y += top;
    layout.texts.push_back(text);
  }
  for (PlacedSwatch swatch : swatches) {
    swatch.box.left += left;
    swatch.box.top += top;
    layout.swatches.push_back(swatch);
  }
}

LegendBlock legend_block(const Panel& panel, double max_width) {
  const std::vector<LegendEntry> entries = legend_entries(panel);
  const std::size_t shown = std::min(entries.size(), most_legend_entries);
  if (shown == 0) return {};
  std::vector<std::vector<std::string>> lines;
  double column_width = 0;
  for (std::size_t i = 0; i < shown; ++i) {
    lines.push_back(entry_lines(entries[i], max_width - legend_indent));
    for (const std::string& line : lines.back()) {
      column_width = std::max(column_width, legend_indent + lettering_width(line) + legend_gap);
    }
  }
  const auto columns =
      std::max<std::size_t>(1, static_cast<std::size_t>((max_width + legend_gap) / column_width));
  const std::size_t per_column = (shown - 1) / columns + 1;

  LegendBlock block;
  double left = -column_width;
  double top = 0;
  for (std::size_t i = 0; i < shown; ++i) {
    if (i % per_column == 0) {
      left += column_width;
      top = 0;
    }
    block.swatches.push_back(entries[i].swatch);
    block.swatches.back().box = {left, top + 3, swatch_width, line_pitch - 6};
    for (const std::string& line : lines[i]) {
      block.texts.push_back({line, left + legend_indent, top + line_pitch / 2});
      top += line_pitch;
    }
    block.height = std::max(block.height, top);
  }
  block.width = left + column_width - legend_gap;
  if (shown < entries.size()) {
    block.texts.push_back(
        {fmt::format("and {} more", entries.size() - shown), legend_indent, block.height + line_pitch / 2});
    block.height += line_pitch;
  }
  return block;
}

Panel take_shared_legend(std::vector<Panel>& panels) {
  std::vector<LegendEntry> all;
  int with_legend = 0;
  bool notes_differ = false;
  for (const Panel& panel : panels) {
    const std::vector<LegendEntry> entries = legend_entries(panel);
    if (!entries.empty()) ++with_legend;
    for (const LegendEntry& entry : entries) {
      const auto known = std::ranges::find_if(
          all, [&](const LegendEntry& it) { return it.swatch.looks_like(entry.swatch); });
      if (known == all.end()) {
        all.push_back(entry);
      } else if (known->label != entry.label) {
        return {};
      } else if (known->note != entry.note) {
        notes_differ = true;
      }
    }
  }
  // A line through the symbol stands for the symbol alone too.
  const std::vector<LegendEntry> every = all;
  std::erase_if(all, [&](LegendEntry entry) {
    const bool is_unjoined = std::exchange(entry.swatch.mark, Mark::joined_points) == Mark::points;
    return is_unjoined && std::ranges::find(every, entry) != every.end();
  });
  if (with_legend < (notes_differ ? 3 : 2) || all.size() > most_legend_entries) return {};

  Panel shared;
  for (const auto& [label, note, swatch] : all) {
    shared.series.push_back({.label = label,
                             .mark = swatch.mark,
                             .y = std::vector<double>(swatch.band_only ? 0 : 1),
                             .style = swatch.look.style,
                             .note = notes_differ ? "" : note,
                             .shade = swatch.look.shade,
                             .variant = swatch.look.variant});
  }
  for (Panel& panel : panels) {
    for (Series& series : panel.series) {
      series.label = notes_differ ? series.note : "";
      series.note.clear();
    }
  }
  return shared;
}

std::optional<PixelBox> corner_place(const Panel& panel, const PlacedPanel& placed,
                                     const LegendBlock& legend) {
  const PixelBox& plot = placed.plot;
  if (panel.legend == Legend::below || panel.heat_map || legend.height > plot.height / 2) return std::nullopt;
  const bool at_left = panel.legend == Legend::top_left || panel.legend == Legend::bottom_left;
  const bool at_top = panel.legend == Legend::top_left || panel.legend == Legend::top_right;
  const PixelBox box{at_left ? plot.left + corner_inset : plot.right() - corner_inset - legend.width,
                     at_top ? plot.top + corner_inset : plot.bottom() - corner_inset - legend.height,
                     legend.width, legend.height};
  const auto is_hidden = [&](const Series& series) { return passes_through(series, placed, box); };
  if (box.left < plot.left || box.right() > plot.right() || std::ranges::any_of(panel.series, is_hidden)) {
    return std::nullopt;
  }
  return box;
}

}  // namespace tvnet
