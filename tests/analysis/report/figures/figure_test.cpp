#include "analysis/report/figures/figure.hpp"

#include <doctest/doctest.h>
#include <rapidcheck.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "analysis/report/figures/gnuplot.hpp"
#include "analysis/report/figures/layout.hpp"
#include "analysis/report/figures/lettering.hpp"

namespace tvnet {
namespace {

Panel panel_of(std::vector<double> y) {
  Series series{.x = y, .y = std::move(y)};
  return {.series = {series}};
}

std::vector<std::string> tick_labels(const AxisScale& scale) {
  std::vector<std::string> labels;
  labels.reserve(scale.ticks.size());
  for (const Tick& tick : scale.ticks) labels.push_back(tick.label);
  return labels;
}

PixelBox extent(const PlacedText& text) {
  const double width = lettering_width(text.text);
  const double before = width * static_cast<int>(text.anchor) / 2;
  if (text.degrees == 90) return {text.x - letter_size / 2, text.y - before, letter_size, width};
  return {text.x - before, text.y - letter_size / 2, width, letter_size};
}

bool overlap(const PixelBox& a, const PixelBox& b) {
  return a.left < b.right() && b.left < a.right() && a.top < b.bottom() && b.top < a.bottom();
}

TEST_CASE("a histogram counts both ends of its range and nothing outside") {
  const Series bars = histogram({-1, 0, 0.5, 1, 3.9, 4, 4.1, std::nan("")}, 0, 4, 4);
  CHECK(bars.x == std::vector{0.5, 1.5, 2.5, 3.5});
  CHECK(bars.y == std::vector{2.0, 1.0, 0.0, 2.0});
}

TEST_CASE("many panels are split into pages, and none is lost") {
  Figure figure{.name = "roc", .title = "ROC"};
  for (int i = 0; i < 25; ++i) figure.panels.push_back({.title = std::to_string(i)});
  const std::vector<Figure> pages = split_into_pages(figure);
  REQUIRE(pages.size() == 3);
  CHECK(pages[0].name == "roc");
  CHECK(pages[2].name == "roc-3");
  CHECK(pages[1].title == "ROC (2 of 3)");
  CHECK(pages[1].panels.front().title == "12");
  CHECK(pages[2].panels.size() == 1);
}

TEST_CASE("ticks fall on round numbers") {
  using Labels = std::vector<std::string>;
  CHECK(tick_labels(panel_scales({.x = {"", 0, 1}}).x) == Labels{"0", "0.2", "0.4", "0.6", "0.8", "1"});
  CHECK(tick_labels(panel_scales(panel_of({-0.25, 0.25})).y) == Labels{"-0.2", "-0.1", "0", "0.1", "0.2"});
  CHECK(tick_labels(panel_scales({.x = {"", 5, 100, true}}).x) == Labels{"5", "10", "20", "50", "100"});
  CHECK(tick_labels(panel_scales({.x = {"", 1e6, 1e6 + 1}}).x)[1] == "1000000.2");
}

TEST_CASE("any data get a range that covers them and has ticks") {
  CHECK(rc::check([](const std::vector<int>& mantissas, bool log) {
    const double unit = std::pow(10, *rc::gen::inRange(-200, 200));
    std::vector<double> values{std::nan(""), HUGE_VAL};
    for (const int mantissa : mantissas) values.push_back(mantissa * unit);
    Panel panel = panel_of(values);
    panel.y.log = log;
    const AxisScale scale = panel_scales(panel).y;
    RC_ASSERT(scale.min < scale.max);
    RC_ASSERT(!scale.ticks.empty());
    for (const double value : values) {
      if (scale.can_show(value)) RC_ASSERT((value >= scale.min && value <= scale.max));
    }
  }));
}

TEST_CASE("a heat map's cells meet half-way on the axis's scale") {
  CHECK(cell_edges({1, 2, 4}, false) == std::vector{0.5, 1.5, 3.0, 5.0});
  CHECK(cell_edges({1, 100}, true)[1] == doctest::Approx(10));
}

TEST_CASE("text is made printable and wraps without splitting a character") {
  CHECK(printable_text("λ\n\xff\xed\xa0\x80z") == "λ \uFFFD\uFFFD\uFFFD\uFFFDz");
  CHECK(wrap_lettering("a = 1, bb = 2", 80, 3) == std::vector<std::string>{"a = 1,", "bb = 2"});
  CHECK(rc::check([](const std::string& text) {
    const std::vector<std::string> lines = wrap_lettering(text + "λ€", 60, 3);
    RC_ASSERT(lines.size() <= 3U);
    for (const std::string& line : lines) {
      RC_ASSERT(printable_text(line) == line);
      RC_ASSERT(lettering_width(line) <= 60);
    }
  }));
}

TEST_CASE("however many series and panels there are, no text leaves the page or covers other text") {
  for (const int panels : {1, 2, 7}) {
    for (const int curves : {1, 9, 60}) {
      Figure figure;
      for (int p = 0; p < panels; ++p) {
        Panel& panel = figure.panels.emplace_back(Panel{
            .title = std::string(40 * p, 'W'), .x = {"time"}, .y = {"value"}, .legend = Legend::top_left});
        for (int c = 0; c < curves; ++c) {
          panel.series.push_back({.label = std::string(1 + 9 * (c % 7), 'a') + std::to_string(c),
                                  .x = {0, 1e5},
                                  .y = {0, -1e4 * c},
                                  .note = std::to_string(p)});
        }
      }
      const FigureLayout layout = lay_out(figure);
      int faults = 0;
      for (std::size_t i = 0; i < layout.texts.size(); ++i) {
        const PixelBox box = extent(layout.texts[i]);
        faults += box.left < 0 || box.top < 0 || box.right() > layout.width || box.bottom() > layout.height;
        for (std::size_t j = 0; j < i; ++j) faults += overlap(box, extent(layout.texts[j]));
      }
      CHECK(faults == 0);
    }
  }
}

TEST_CASE("a legend leaves its corner when it would hide data") {
  Figure figure{.panels = {{.series = {{.label = "rising", .x = {0, 1}, .y = {0, 1}}}}}};
  const auto is_inside = [&](Legend corner) {
    figure.panels[0].legend = corner;
    const FigureLayout layout = lay_out(figure);
    return overlap(layout.swatches.at(0).box, layout.panels[0].plot);
  };
  CHECK(is_inside(Legend::top_left));
  CHECK_FALSE(is_inside(Legend::top_right));
}

TEST_CASE("panels with the same series share one legend") {
  const Panel panel{.series = {{.label = "a", .x = {0}, .y = {0}}}};
  Figure figure{.panels = {panel, panel, panel}};
  CHECK(lay_out(figure).swatches.size() == 1);
  figure.panels[1].series[0].note = "AUC 0.5";
  // The name is shown once, and the note beside its own panel.
  CHECK(lay_out(figure).swatches.size() == 2);
  figure.panels[1].series[0] = {.label = "b", .x = {0}, .y = {0}, .style = 1};
  CHECK(lay_out(figure).swatches.size() == 2);
  // One look with two meanings cannot be shared.
  figure.panels[1].series[0].style = 0;
  CHECK(lay_out(figure).swatches.size() == 3);
}

TEST_CASE("a log axis says so") {
  const FigureLayout layout = lay_out({.panels = {{.x = {.label = "n", .log = true}, .y = {"y"}}}});
  CHECK(std::ranges::count(layout.texts, "n (log scale)", &PlacedText::text) == 1);
  CHECK(std::ranges::count(layout.texts, "y", &PlacedText::text) == 1);
}

TEST_CASE("error bars at one x are drawn apart, and a lone one at its place") {
  const Series point{.mark = Mark::points, .x = {5}, .y = {1}, .lower = {0}, .upper = {2}};
  const auto script = [](const std::vector<Series>& series) {
    return gnuplot_script({.name = "a", .panels = {{.x = {"", 0, 10}, .series = series}}});
  };
  CHECK(script({point}).c_str() == doctest::Contains("\n5 0 2\n"));
  CHECK(script({point, point}).c_str() == doctest::Contains("\n4.875 0 2\n"));
  CHECK(script({point, point}).c_str() == doctest::Contains("\n5.125 0 2\n"));
}

TEST_CASE("a malformed figure is refused") {
  CHECK_THROWS_AS(gnuplot_script({.name = "a", .panels = {{.series = {{.x = {1, 2}, .y = {1}}}}}}),
                  std::invalid_argument);
  CHECK_THROWS_AS(gnuplot_script({.name = "a'b", .panels = {{}}}), std::invalid_argument);
  CHECK(figure_file_name("-../a b") == "____a_b");
}

}  // namespace
}  // namespace tvnet
