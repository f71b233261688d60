#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <tuple>

#include "analysis/report/figures/sketch.hpp"
#include "analysis/report/network/paper_figures.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

constexpr std::size_t most_drawn_changes = 50;
constexpr double heat_row_height = 15;

/// From orange at -1 through near white to blue at 1.
unsigned heat_colour(double share) {
  const unsigned end = share < 0 ? 0xd55e00 : 0x0072b2;
  unsigned colour = 0;
  for (const unsigned shift : {16U, 8U, 0U}) {
    const double channel = std::lerp(247.0, static_cast<double>(end >> shift & 255U), std::abs(share));
    colour |= static_cast<unsigned>(std::lround(channel)) << shift;
  }
  return colour;
}

void draw_heat_legend(Sketch& sketch, SketchPoint corner, double largest) {
  sketch.text({corner.x, corner.y + 7}, "weight");
  constexpr int steps = 10;
  for (int step = -steps; step <= steps; ++step) {
    const double top = corner.y + 20 + 4 * (steps - step);
    sketch.box({corner.x, top}, {corner.x + 14, top + 4.5}, heat_colour(1.0 * step / steps));
    if (step % steps == 0)
      sketch.text({corner.x + 19, top + 2}, fmt::format("{:.1f}", largest * step / steps));
  }
  sketch.dot({corner.x + 7, corner.y + 124}, 2.5, 0);
  sketch.text({corner.x + 19, corner.y + 124}, "first time after");
  sketch.text({corner.x + 19, corner.y + 138}, "the change");
}

/// Arcs over the columns join each group to the one that it descends from.
void draw_descent(Sketch& sketch, const TimeGroups& groups, SketchPoint corner, double column) {
  for (int t = 0; t < groups.count(); ++t) {
    const int parent = groups.parent(t);
    if (parent < 0) continue;
    const auto on_arc = [&](double share) {
      return SketchPoint{corner.x + column * (parent + 0.5 + share * (t - parent)),
                         corner.y - 3 - 4 * share * (1 - share) * std::min(28, 8 * (t - parent))};
    };
    constexpr int pieces = 12;
    for (int i = 0; i < pieces; ++i)
      sketch.line(on_arc(1.0 * i / pieces), on_arc((i + 1.0) / pieces), 0x505050, 1);
  }
}

std::string heat_map_script(const ShownInference& shown, const PaperFigure& figure) {
  const auto pair_name = [&](const PairCourse& pair) {
    return abridge(shown.genes[pair.gene1], 18) + " – " + abridge(shown.genes[pair.gene2], 18);
  };
  const int times = shown.groups.count();
  const double column = std::clamp(600.0 / times, 3.0, 44.0);
  double largest = 0.1;
  SketchPoint corner{0, shown.is_branched() ? 38.0 : 10.0};
  for (const PairCourse& pair : figure.pairs) {
    largest = std::max(largest, std::ceil(10.0 * peak_of(pair.weight)) / 10);
    corner.x = std::max(corner.x, 14 + Sketch::text_width(pair_name(pair)));
  }
  Sketch sketch;
  double top = corner.y;
  for (const PairCourse& pair : figure.pairs) {
    const double middle = top + heat_row_height / 2;
    sketch.text({corner.x - 6, middle}, pair_name(pair), "right");
    for (int t = 0; t < times; ++t) {
      sketch.box({corner.x + t * column, top}, {corner.x + (t + 0.97) * column, top + heat_row_height - 1},
                 heat_colour(pair.weight[t] / largest));
    }
    if (pair.change) sketch.dot({corner.x + (pair.change->time + 0.5) * column, middle}, 2.5, 0);
    top += heat_row_height;
  }
  double longest = 0;
  const auto tick = [&](int t) {
    return abridge(shown.is_branched() ? shown.times[t] : shown.names.times[t].tick, 24);
  };
  for (int t = 0; t < times; ++t) longest = std::max(longest, Sketch::text_width(tick(t)));
  const bool upright = longest > column - 4;
  for (int t = 0; t < times; t += static_cast<int>(std::ceil(13 / column))) {
    sketch.text({corner.x + (t + 0.5) * column, top + (upright ? 5 : 10)}, tick(t),
                upright ? "right" : "center", upright ? 90 : 0);
  }
  const double right = corner.x + times * column;
  const double bottom = top + (upright ? longest + 18 : 28);
  sketch.text({(corner.x + right) / 2, bottom}, shown.is_branched() ? "Group" : abridge(shown.names.axis, 40),
              "center");
  if (shown.is_branched()) draw_descent(sketch, shown.groups, corner, column);
  draw_heat_legend(sketch, {right + 16, corner.y}, largest);
  return sketch.script(figure.name, static_cast<int>(right + 130),
                       static_cast<int>(std::max(bottom + 12, corner.y + 150)));
}

}  // namespace

PaperFigure changes_figure(const ShownInference& shown) {
  PaperFigure figure{.name = "changes", .title = "The edges that change"};
  for (const PairCourse& pair : shown.courses) {
    if (pair.change && figure.pairs.size() < most_drawn_changes) figure.pairs.push_back(pair);
  }
  if (figure.pairs.empty()) return figure;
  std::ranges::stable_sort(figure.pairs, {}, [](const PairCourse& pair) {
    const ChangeCall change = pair.change.value_or(ChangeCall());
    return std::tuple(change.kind, change.time);
  });
  figure.script = heat_map_script(shown, figure);
  const auto changing =
      std::ranges::count_if(shown.courses, [](const PairCourse& pair) { return pair.change.has_value(); });
  figure.caption = fmt::format(
      "The weights of {} called as changing at a false discovery rate of {}, by the kind and time of the "
      "change.{}",
      changing > std::ssize(figure.pairs)
          ? fmt::format("the {} surest of {} pairs", figure.pairs.size(), changing)
          : "the " + count_of(changing, "pair"),
      shown.inference->fdr, shown.is_branched() ? " Arcs join each group to its parent." : "");
  return figure;
}

}  // namespace tvnet
