#include "analysis/report/figures/gnuplot_marks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace tvnet {
namespace {

/// Okabe and Ito's palette for colour-blind readers, without its yellow, which is faint on white.
constexpr std::array<std::string_view, 7> series_colours{"0072b2", "d55e00", "009e73", "e69f00",
                                                         "cc79a7", "56b4e9", "000000"};
/// Each round of the colours has its own dashes.
constexpr std::array<std::string_view, 6> series_dashes{"solid",     "(8,5)",  "(2,4)",
                                                        "(9,4,2,4)", "(16,5)", "(9,4,2,4,2,4)"};
/// Circle, square, triangles and diamond: filled, then open.
constexpr std::array<int, 10> series_symbols{7, 5, 9, 13, 11, 6, 4, 8, 12, 10};
/// A larger even grid is drawn as an image, which keeps the files small.
constexpr std::size_t most_drawn_cells = 400;

std::string_view style_colour(int style) {
  return style < 0 ? "808080" : series_colours[style % series_colours.size()];
}

std::string style_pen(int style) {
  if (style < 0) return fmt::format("lc rgb '#{}' lw 1 dt (5,5)", style_colour(style));
  return fmt::format("lc rgb '#{}' lw 1.8 dt {}", style_colour(style),
                     series_dashes[style / series_colours.size() % series_dashes.size()]);
}

std::string style_symbol(Mark mark, int style) {
  if (mark == Mark::dots) return fmt::format("pt 7 ps 0.35 lc rgb '#90{}'", style_colour(style));
  return fmt::format("pt {} ps 0.7 lc rgb '#{}'", series_symbols[std::max(style, 0) % series_symbols.size()],
                     style_colour(style));
}

std::string style_fill(int style, double opacity) {
  return fmt::format("fc rgb '#{}' fs transparent solid {} noborder", style_colour(style), opacity);
}

constexpr double band_opacity = 0.22;
constexpr double bar_opacity = 0.7;

std::string data_field(const AxisScale& scale, double value) {
  return scale.can_show(value) ? fmt::format("{:.13g}", value) : "NaN";
}

/// Adds a block of x and the given columns, broken at each gap. Returns its name, or nothing if it is empty.
std::string add_block(const Series& series, const std::vector<const std::vector<double>*>& columns,
                      const PanelScales& scales, const std::string& name, GnuplotMarks& marks) {
  std::string rows;
  for (std::size_t i = 0; i < columns.front()->size(); ++i) {
    std::string row = data_field(scales.x, series.x[i]);
    for (const auto* column : columns) row += ' ' + data_field(scales.y, (*column)[i]);
    if (row.find("NaN") == std::string::npos) {
      rows += row + '\n';
    } else if (!rows.empty() && !rows.ends_with("\n\n")) {
      rows += '\n';
    }
  }
  if (rows.empty()) return {};
  marks.data += fmt::format("{} << END\n{}END\n", name, rows);
  return name;
}

/// Gnuplot's own error bars blank out a disc around their point, so these are plain strokes.
void add_range(const Series& series, int style, const PanelScales& scales, const std::string& name,
               GnuplotMarks& marks) {
  if (add_block(series, {&series.lower, &series.upper}, scales, name, marks).empty()) return;
  marks.clauses.push_back(
      series.mark == Mark::line && series.x.size() > 1
          ? fmt::format("{} using 1:2:3 with filledcurves {}", name, style_fill(style, band_opacity))
          : fmt::format("{} using 1:2:(0):(column(3)-column(2)) with vectors nohead lw 1.4 lc rgb '#{}'",
                        name, series.mark == Mark::bars ? "000000" : style_colour(style)));
}

void add_values(const Series& series, int style, const PanelScales& scales, const std::string& name,
                GnuplotMarks& marks) {
  if (add_block(series, {&series.y}, scales, name, marks).empty()) return;
  if (series.mark == Mark::bars) {
    marks.clauses.push_back(fmt::format("{} using 1:2:({:e}) with boxes {}", name, 0.92 * bar_width(series),
                                        style_fill(style, bar_opacity)));
    return;
  }
  if (series.mark == Mark::line || series.mark == Mark::joined_points) {
    marks.clauses.push_back(fmt::format("{} with lines {}", name, style_pen(style)));
  }
  if (series.mark != Mark::line || series.x.size() == 1) {
    marks.clauses.push_back(fmt::format("{} with points {}", name, style_symbol(series.mark, style)));
  }
}

bool is_even_grid(const std::vector<double>& centres, const AxisScale& scale) {
  if (scale.log || centres.size() < 2) return false;
  const double step = centres[1] - centres[0];
  return std::ranges::adjacent_find(centres, [step](double a, double b) {
           return std::abs(b - a - step) > 1e-6 * step;
         }) == centres.end();
}

void add_heat_map(const HeatMap& map, const PanelScales& scales, const std::string& name,
                  GnuplotMarks& marks) {
  const bool as_image =
      map.values.size() > most_drawn_cells && is_even_grid(map.x, scales.x) && is_even_grid(map.y, scales.y);
  const std::vector<double> x = cell_edges(map.x, scales.x.log);
  const std::vector<double> y = cell_edges(map.y, scales.y.log);
  if (std::ranges::none_of(map.values, [&](double value) { return scales.colour.can_show(value); })) return;
  marks.data += name + " << END\n";
  for (std::size_t cell = 0; cell < map.values.size(); ++cell) {
    const std::size_t i = cell % map.x.size();
    const std::size_t j = cell / map.x.size();
    if (!as_image && !scales.colour.can_show(map.values[cell])) continue;
    marks.data +=
        fmt::format("{:.13g} {:.13g} {}", map.x[i], map.y[j], data_field(scales.colour, map.values[cell]));
    marks.data +=
        as_image ? "\n" : fmt::format(" {:.13g} {:.13g} {:.13g} {:.13g}\n", x[i], x[i + 1], y[j], y[j + 1]);
  }
  marks.data += "END\n";
  marks.clauses.push_back(name + (as_image ? " using 1:2:3 with image"
                                           : " using 1:2:4:5:6:7:3 with boxxyerror lc palette fs solid 1"));
}

}  // namespace

GnuplotMarks gnuplot_marks(const Panel& panel, const PanelScales& scales, int number) {
  GnuplotMarks marks;
  if (panel.heat_map) add_heat_map(*panel.heat_map, scales, fmt::format("$cells{}", number), marks);
  const std::vector<int> styles = series_styles(panel);
  for (std::size_t i = 0; i < styles.size(); ++i) {
    const Series& series = panel.series[i];
    const std::string suffix = fmt::format("{}_{}", number, i + 1);
    if (series.mark != Mark::bars) add_range(series, styles[i], scales, "$range" + suffix, marks);
    add_values(series, styles[i], scales, "$series" + suffix, marks);
    if (series.mark == Mark::bars) add_range(series, styles[i], scales, "$range" + suffix, marks);
  }
  return marks;
}

std::string gnuplot_position(double x, double y, const FigureLayout& layout) {
  return fmt::format("screen {:.5f}, screen {:.5f}", x / layout.width, 1 - y / layout.height);
}

std::string gnuplot_swatch(const PlacedSwatch& swatch, const FigureLayout& layout) {
  const PixelBox& box = swatch.box;
  const auto at = [&](double x, double y) { return gnuplot_position(x, y, layout); };
  if (swatch.mark == Mark::bars || swatch.band_only) {
    return fmt::format("set object rectangle from {} to {} front noclip {}\n", at(box.left, box.bottom()),
                       at(box.right(), box.top),
                       style_fill(swatch.style, swatch.band_only ? band_opacity : bar_opacity));
  }
  const double middle = box.top + box.height / 2;
  std::string commands;
  if (swatch.mark == Mark::line || swatch.mark == Mark::joined_points) {
    commands = fmt::format("set arrow from {} to {} nohead front {}\n", at(box.left, middle),
                           at(box.right(), middle), style_pen(swatch.style));
  }
  if (swatch.mark != Mark::line) {
    commands += fmt::format("set label '' at {} front point {}\n", at(box.left + box.width / 2, middle),
                            style_symbol(swatch.mark, swatch.style));
  }
  return commands;
}

}  // namespace tvnet
