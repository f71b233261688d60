#include "analysis/report/figures/gnuplot_marks.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace tvnet {
namespace {

/// Okabe and Ito's palette for colour-blind readers, without its yellow, which is faint on white.
constexpr std::array<unsigned, 7> series_colours{0x0072b2, 0xd55e00, 0x009e73, 0xe69f00,
                                                 0xcc79a7, 0x56b4e9, 0x000000};
/// Each round of the colours has its own dashes: the lengths of strokes and gaps, in turn.
const std::vector<int>& style_dashes(const SeriesLook& look) {
  static const std::vector<int> guide{5, 5};
  static const std::vector<std::vector<int>> dashes{{},           {8, 5},  {2, 4},
                                                    {9, 4, 2, 4}, {16, 5}, {9, 4, 2, 4, 2, 4}};
  return look.style < 0 ? guide : dashes[(look.style / series_colours.size() + look.variant) % dashes.size()];
}

/// Circle, square, triangles and diamond: filled, then open.
constexpr std::array<int, 10> series_symbols{7, 5, 9, 13, 11, 6, 4, 8, 12, 10};
/// A larger even grid is drawn as an image, which keeps the files small.
constexpr std::size_t most_drawn_cells = 400;

/// A shade mixes in up to half of white or of black. Black itself can only be lightened.
std::string style_colour(const SeriesLook& look) {
  if (look.style < 0) return "808080";
  const unsigned base = series_colours[look.style % series_colours.size()];
  const double shade = base == 0 && look.shade != 0 ? 0.65 * (look.shade - 1) : look.shade;
  std::string digits;
  for (const unsigned shift : {16U, 8U, 0U}) {
    const double channel = base >> shift & 255U;
    digits +=
        fmt::format("{:02x}", std::lround(std::lerp(channel, shade < 0 ? 255.0 : 0.0, std::abs(shade) / 2)));
  }
  return digits;
}

double style_width(const SeriesLook& look) { return look.style < 0 ? 1 : 1.8; }

std::string style_pen(const SeriesLook& look, const std::vector<int>& dashes) {
  return fmt::format("lc rgb '#{}' lw {} dt {}", style_colour(look), style_width(look),
                     dashes.empty() ? "solid" : fmt::format("({})", fmt::join(dashes, ",")));
}

std::string style_symbol(Mark mark, const SeriesLook& look) {
  if (mark == Mark::dots) return fmt::format("pt 7 ps 0.35 lc rgb '#90{}'", style_colour(look));
  return fmt::format("pt {} ps 0.7 lc rgb '#{}'",
                     series_symbols[(std::max(look.style, 0) + look.variant) % series_symbols.size()],
                     style_colour(look));
}

std::string style_fill(const SeriesLook& look, double opacity) {
  return fmt::format("fc rgb '#{}' fs transparent solid {} noborder", style_colour(look), opacity);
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
void add_range(const Series& series, const SeriesLook& style, const PanelScales& scales,
               const std::string& name, GnuplotMarks& marks) {
  if (add_block(series, {&series.lower, &series.upper}, scales, name, marks).empty()) return;
  marks.clauses.push_back(
      series.mark == Mark::line && series.x.size() > 1
          ? fmt::format("{} using 1:2:3 with filledcurves {}", name, style_fill(style, band_opacity))
          : fmt::format("{} using 1:2:(0):(column(3)-column(2)) with vectors nohead lw 1.4 lc rgb '#{}'",
                        name, series.mark == Mark::bars ? "000000" : style_colour(style)));
}

void add_values(const Series& series, const SeriesLook& style, const PanelScales& scales,
                const std::string& name, GnuplotMarks& marks) {
  if (add_block(series, {&series.y}, scales, name, marks).empty()) return;
  if (series.mark == Mark::bars) {
    marks.clauses.push_back(fmt::format("{} using 1:2:({:e}) with boxes {}", name, 0.92 * bar_width(series),
                                        style_fill(style, bar_opacity)));
    return;
  }
  if (series.mark == Mark::line || series.mark == Mark::joined_points) {
    marks.clauses.push_back(fmt::format("{} with lines {}", name, style_pen(style, style_dashes(style))));
  }
  if (series.mark != Mark::line || series.x.size() == 1) {
    marks.clauses.push_back(fmt::format("{} with points {}", name, style_symbol(series.mark, style)));
  }
}

/// The series, those whose error bars share an x being moved apart by less than the axis's margin.
std::vector<Series> side_by_side(std::vector<Series> all, const AxisScale& scale) {
  const auto has_bars = [](const Series& series) {
    return (series.mark == Mark::points || series.mark == Mark::joined_points) && !series.lower.empty();
  };
  std::vector<Series*> crowded;
  for (Series& series : all) {
    const auto meets = [&](const Series& other) {
      return &other != &series && has_bars(other) &&
             std::ranges::find_first_of(series.x, other.x) != series.x.end();
    };
    if (has_bars(series) && std::ranges::any_of(all, meets)) crowded.push_back(&series);
  }
  const double gaps = static_cast<double>(crowded.size()) - 1;
  for (double place = -gaps / 2; Series * series : crowded) {
    const double share = place++ * std::min(0.025, 0.065 / gaps);
    for (double& x : series->x)
      x = scale.log ? x * std::pow(scale.max / scale.min, share) : x + share * (scale.max - scale.min);
  }
  return all;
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
    const double value = map.gaps_are_low ? std::fmax(map.values[cell], scales.colour.min) : map.values[cell];
    if (!as_image && !scales.colour.can_show(value)) continue;
    marks.data += fmt::format("{:.13g} {:.13g} {}", map.x[i], map.y[j], data_field(scales.colour, value));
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
  const std::vector<Series> placed = side_by_side(panel.series, scales.x);
  // Bands go under all lines, and those under all points with their bars.
  enum class Layer : std::uint8_t { bands, lines, points };
  for (const Layer layer : {Layer::bands, Layer::lines, Layer::points}) {
    for (std::size_t i = 0; i < styles.size(); ++i) {
      const Series& series = placed[i];
      const SeriesLook look{styles[i], series.shade, series.variant};
      const std::string suffix = fmt::format("{}_{}", number, i + 1);
      const bool has_points = series.mark == Mark::points || series.mark == Mark::joined_points;
      if (series.mark != Mark::bars && layer == (has_points ? Layer::points : Layer::bands))
        add_range(series, look, scales, "$range" + suffix, marks);
      if (layer != (has_points ? Layer::points : Layer::lines)) continue;
      add_values(series, look, scales, "$series" + suffix, marks);
      if (series.mark == Mark::bars) add_range(series, look, scales, "$range" + suffix, marks);
    }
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
                       style_fill(swatch.look, swatch.band_only ? band_opacity : bar_opacity));
  }
  const double middle = box.top + box.height / 2;
  std::string commands;
  if (swatch.mark == Mark::line || swatch.mark == Mark::joined_points) {
    // The SVG driver draws every arrow solid, so each dash is an arrow of its own.
    const std::vector<int>& dashes = style_dashes(swatch.look);
    double left = box.left;
    for (std::size_t i = 0; left < box.right(); ++i) {
      const double length =
          dashes.empty() ? box.width : dashes[i % dashes.size()] * style_width(swatch.look) / 2;
      if (i % 2 == 0) {
        commands += fmt::format("set arrow from {} to {} nohead front {}\n", at(left, middle),
                                at(std::min(left + length, box.right()), middle), style_pen(swatch.look, {}));
      }
      left += length;
    }
  }
  if (swatch.mark != Mark::line) {
    commands += fmt::format("set label '' at {} front point {}\n", at(box.left + box.width / 2, middle),
                            style_symbol(swatch.mark, swatch.look));
  }
  return commands;
}

}  // namespace tvnet
