#include "analysis/report/figures/gnuplot.hpp"

#include <fmt/format.h>

#include <array>
#include <stdexcept>

#include "analysis/report/figures/gnuplot_marks.hpp"
#include "analysis/report/figures/layout.hpp"
#include "analysis/report/figures/lettering.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

// The palette is viridis (van der Walt and Smith, CC0).
constexpr std::string_view common_settings = R"(reset
set encoding utf8
set border 3 front lw 1
set tics out nomirror front scale 0.5
set clip two
set palette defined (0 '#440154', 1 '#472d7b', 2 '#3b528b', 3 '#2c728e', 4 '#21918c', 5 '#28ae80', \
  6 '#5ec962', 7 '#addc30', 8 '#fde725')
unset key
)";

std::string axis_commands(std::string_view axis, const AxisScale& scale) {
  std::string ticks;
  for (const Tick& tick : scale.ticks)
    ticks += fmt::format("{}'' {:.13e}", ticks.empty() ? "" : ", ", tick.position);
  return fmt::format("unset logscale {0}; set {0}range [{1:.15e}:{2:.15e}]{3}\n{4}\n", axis, scale.min,
                     scale.max, scale.log ? fmt::format("; set logscale {}", axis) : "",
                     ticks.empty() ? fmt::format("unset {}tics", axis)
                                   : fmt::format("set {}tics out nomirror scale {} ({})", axis,
                                                 axis == "cb" ? 0 : 0.5, ticks));
}

std::string panel_commands(const Panel& panel, const PlacedPanel& placed, const FigureLayout& layout) {
  const PixelBox& plot = placed.plot;
  std::string commands = fmt::format(
      "set lmargin at screen {:.5f}; set rmargin at screen {:.5f}\n"
      "set tmargin at screen {:.5f}; set bmargin at screen {:.5f}\n",
      plot.left / layout.width, plot.right() / layout.width, 1 - plot.top / layout.height,
      1 - plot.bottom() / layout.height);
  commands += axis_commands("x", placed.scales.x) + axis_commands("y", placed.scales.y);
  if (!panel.heat_map) return commands;
  const PixelBox& bar = placed.colour_bar;
  commands += axis_commands("cb", placed.scales.colour);
  if (bar.width == 0) return commands + "unset colorbox\n";
  return commands +
         fmt::format("set colorbox vertical user origin {} size screen {:.5f}, screen {:.5f} noborder\n",
                     gnuplot_position(bar.left, bar.bottom(), layout), bar.width / layout.width,
                     bar.height / layout.height);
}

std::string lettering_commands(const FigureLayout& layout) {
  constexpr std::array<std::string_view, 3> anchors{"left", "center", "right"};
  std::string commands;
  for (const PlacedText& text : layout.texts) {
    commands += fmt::format("set label {} at {} {} rotate by {} front{}\n", gnuplot_string(text.text),
                            gnuplot_position(text.x, text.y, layout), anchors[static_cast<int>(text.anchor)],
                            text.degrees, text.white ? " textcolor rgb '#ffffff'" : "");
  }
  for (const PlacedSwatch& swatch : layout.swatches) commands += gnuplot_swatch(swatch, layout);
  return commands;
}

std::string terminal_commands(const std::string& name, double width, double height) {
  return fmt::format(
      "if (suffix eq 'svg') {{\n"
      "set terminal svg size {0},{1} noenhanced font 'sans-serif,{2}' background '#ffffff'\n"
      "}} else {{\n"
      "set terminal pdfcairo size {3:.3f}in,{4:.3f}in noenhanced font 'sans-serif,{2}' fontscale {5} "
      "linewidth 1.1 pointscale 0.85\n"
      "}}\n"
      "set output '{6}.'.suffix\n",
      width, height, letter_size, width * points_per_pixel / 72, height * points_per_pixel / 72,
      points_per_pixel * 0.75, name);
}

}  // namespace

/// Between double quotes, gnuplot would run what stands between backticks, and its scanners do not agree on
/// where a string with escaped quotes ends. So ASCII punctuation that could mean anything is written in
/// octal.
std::string gnuplot_string(std::string_view text) {
  constexpr std::string_view word_joiner = "\u2060";
  constexpr std::string_view special = "\"'`\\@#${};";
  std::string quoted = "\"";
  char last = 0;
  bool escaped = false;
  for (const char c : text) {
    // The SVG driver passes "&#x" and "]]>" on unescaped, and "\U+" starts a code point.
    if ((last == '&' && c == '#') || (last == ']' && c == '>') || (last == '\\' && c == 'U'))
      quoted += word_joiner;
    // An escape has three digits. Before 6.0.5, gnuplot would take a fourth, so a digit after one is escaped
    // too.
    escaped = special.find(c) != std::string_view::npos || (escaped && c >= '0' && c <= '9');
    quoted += escaped ? fmt::format("\\{:03o}", +c) : std::string(1, c);
    last = c;
  }
  return quoted + '"';
}

std::string figure_file_name(std::string_view name) {
  return name.empty() ? "figure" : clean_file_name(name, {.max_bytes = 80, .punctuation = "-"});
}

std::string gnuplot_script(const Figure& figure) {
  check_figure(figure);
  if (figure.panels.empty() || figure.name != figure_file_name(figure.name)) {
    throw std::invalid_argument("a figure needs a panel and a plain file name: " + figure.name);
  }
  const FigureLayout layout = lay_out(figure);
  std::string data;
  std::string drawing;
  for (std::size_t i = 0; i < figure.panels.size(); ++i) {
    const GnuplotMarks marks =
        gnuplot_marks(figure.panels[i], layout.panels[i].scales, static_cast<int>(i) + 1);
    data += marks.data;
    drawing += panel_commands(figure.panels[i], layout.panels[i], layout);
    // The lettering of the whole page goes on with the last panel.
    if (i + 1 == figure.panels.size()) drawing += lettering_commands(layout);
    drawing += "plot NaN";
    for (const std::string& clause : marks.clauses) drawing += ", \\\n  " + clause;
    drawing += '\n';
  }
  return gnuplot_document(figure.name, layout.width, layout.height, data, drawing);
}

std::string gnuplot_document(const std::string& name, double width, double height, std::string_view data,
                             std::string_view drawing) {
  return fmt::format(
      "# Draws {0}.svg and {0}.pdf: gnuplot {0}.gp\n{1}{2}do for [suffix in 'svg pdf'] {{\n{3}set "
      "multiplot\n{4}"
      "unset multiplot\nunset label; unset arrow; unset object; unset output\n}}\n",
      name, data, common_settings, terminal_commands(name, width, height), drawing);
}

}  // namespace tvnet
