#include "analysis/report/figures/sketch.hpp"

#include <fmt/format.h>

#include <cmath>

#include "analysis/report/figures/gnuplot.hpp"
#include "analysis/report/figures/lettering.hpp"

namespace tvnet {

double Sketch::text_width(std::string_view text) {
  return lettering_width(printable_text(text)) * text_size / letter_size;
}

void Sketch::box(SketchPoint corner, SketchPoint opposite, unsigned colour) {
  boxes_ +=
      fmt::format("{:.1f} {:.1f} {:.1f} {:.1f} {}\n", corner.x, corner.y, opposite.x, opposite.y, colour);
}

void Sketch::line(SketchPoint from, SketchPoint to, unsigned colour, double width) {
  lines_[std::lround(2 * width)] +=
      fmt::format("{:.1f} {:.1f} {:.1f} {:.1f} {}\n", from.x, from.y, to.x - from.x, to.y - from.y, colour);
}

void Sketch::dot(SketchPoint centre, double radius, unsigned colour) {
  dots_ += fmt::format("{:.1f} {:.1f} {:.1f} {}\n", centre.x, centre.y, radius, colour);
}

void Sketch::text(SketchPoint at, std::string_view text, std::string_view anchor, int degrees,
                  unsigned colour) {
  labels_ +=
      fmt::format("set label {} at {:.1f}, {:.1f} {} rotate by {} font ',{}' tc rgb '#{:06x}' front\n",
                  gnuplot_string(printable_text(text)), at.x, at.y, anchor, degrees, text_size, colour);
}

std::string Sketch::script(const std::string& name, int width, int height) const {
  std::string data;
  std::string plot = "plot NaN";
  const auto add = [&](const std::string& block, const std::string& rows, std::string_view style) {
    if (rows.empty()) return;
    data += fmt::format("${} << END\n{}END\n", block, rows);
    plot += fmt::format(", \\\n  ${} using {} lc rgb variable", block, style);
  };
  add("boxes", boxes_, "1:2:1:3:2:4:5 with boxxyerror");
  for (const auto& [twice, rows] : lines_) {
    add(fmt::format("lines{}", twice), rows,
        fmt::format("1:2:3:4:5 with vectors nohead lw {}", static_cast<double>(twice) / 2));
  }
  add("dots", dots_, "1:2:3:4 with circles");
  return gnuplot_document(name, width, height, data,
                          fmt::format("unset border; unset tics; set margins 0, 0, 0, 0\n"
                                      "set style fill solid 1 noborder\n"
                                      "set xrange [0:{}]; set yrange [{}:0]\n{}{}\n",
                                      width, height, labels_, plot));
}

}  // namespace tvnet
