#include <doctest/doctest.h>

#include <algorithm>

#include "analysis/report/figures/layout.hpp"

namespace tvnet {
namespace {

/// A PDF point is 1/72 inch, and a pixel is 0.6 of one.
double in_centimetres(double pixels) { return pixels * 0.6 / 72 * 2.54; }

bool has_text(const FigureLayout& layout, std::string_view text) {
  return std::ranges::count(layout.texts, text, &PlacedText::text) > 0;
}

TEST_CASE("a figure has the size that is asked for, unless its lettering needs more") {
  const Panel panel{.title = "A title that wraps once the panel is narrow",
                    .x = {"x"},
                    .y = {"y"},
                    .series = {{.label = "line", .x = {0, 1}, .y = {0, 1}}}};
  for (const int panels : {1, 2, 5}) {
    for (const double width : {8.5, 12.0, 18.0}) {
      const FigureLayout layout =
          lay_out({.panels = std::vector(panels, panel), .width = width, .height = 15});
      CHECK(in_centimetres(layout.width) == doctest::Approx(width).epsilon(0.004));
      CHECK(in_centimetres(layout.height) == doctest::Approx(15).epsilon(0.004));
      for (const PlacedPanel& placed : layout.panels) CHECK(placed.plot.right() < layout.width);
    }
  }
  const FigureLayout tiny = lay_out({.panels = {panel}, .width = 1, .height = 1});
  CHECK(tiny.panels[0].plot.width >= 50);
  CHECK(tiny.panels[0].plot.bottom() < tiny.height);
}

TEST_CASE("long ticks of several words are stacked, not cut short") {
  const Axis axis{
      "sizes", 0.5, 3.5, false, {{1, "5 10 40 45 45 40 10 5"}, {2, "60 50 30 20 15 10 10 7"}, {3, "even"}}};
  std::string words;
  for (const PlacedText& text : lay_out({.panels = {{.x = axis}}}).texts) words += text.text + " ";
  CHECK(words.find("5 10 40 45 45 40 10 5 60 50 30 20 15 10 10 7 even") != std::string::npos);
}

TEST_CASE("a heat map's notes are white on dark cells, and left out where they do not fit") {
  HeatMap map{.x = {1, 2}, .y = {1}, .values = {0, 1}, .notes = {{"low", ""}, {"high", ""}}};
  const FigureLayout layout = lay_out({.panels = {{.heat_map = map}}});
  CHECK(has_text(layout, "high"));
  for (const PlacedText& text : layout.texts) CHECK(text.white == (text.text == "low"));
  map.notes[0].text = std::string(40, 'x');
  CHECK(!has_text(lay_out({.panels = {{.heat_map = map}}}), "high"));
}

}  // namespace
}  // namespace tvnet
