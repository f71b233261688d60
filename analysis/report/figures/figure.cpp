#include "analysis/report/figures/figure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "analysis/report/figures/lettering.hpp"

namespace tvnet {

Series guide_line(double x0, double y0, double x1, double y1) {
  return {.x = {x0, x1}, .y = {y0, y1}, .style = guide_style};
}

double ordered_shade(std::ptrdiff_t place, std::ptrdiff_t count) {
  if (count < 2) return 0;
  const double shade = 2 * static_cast<double>(place) / static_cast<double>(count - 1) - 1;
  return count == 2 ? 0.7 * shade : shade;
}

Series histogram(const std::vector<double>& values, double low, double high, int bins) {
  if (bins < 1 || !(low < high)) throw std::invalid_argument("a histogram needs a bin and a range");
  const double width = (high - low) / bins;
  Series bars{.mark = Mark::bars, .y = std::vector<double>(bins)};
  for (int bin = 0; bin < bins; ++bin) bars.x.push_back(low + (bin + 0.5) * width);
  for (const double value : values) {
    if (value >= low && value <= high) ++bars.y[std::min(bins - 1, static_cast<int>((value - low) / width))];
  }
  return bars;
}

int column_count(const Figure& figure) {
  const int panels = std::max(1, static_cast<int>(figure.panels.size()));
  if (figure.columns > 0) return std::min(figure.columns, panels);
  constexpr double narrowest_column = 200;
  const int room =
      figure.width > 0 ? static_cast<int>(figure.width * pixels_per_centimetre / narrowest_column) : 3;
  return std::clamp(room, 1, panels == 4 ? 2 : std::min(3, panels));
}

std::vector<Figure> split_into_pages(const Figure& figure) {
  const int columns = column_count(figure);
  const int rows = std::max(figure.aspect < 0.8 ? 6 : 4, columns + 2 * static_cast<int>(columns > 3));
  const auto panels = std::ssize(figure.panels);
  const auto per_page = static_cast<std::ptrdiff_t>(rows) * columns;
  if (panels <= per_page) return {figure};

  std::vector<Figure> pages;
  for (std::ptrdiff_t first = 0; first < panels; first += per_page) {
    const auto number = pages.size() + 1;
    pages.push_back({.name = first == 0 ? figure.name : fmt::format("{}-{}", figure.name, number),
                     .title = fmt::format("{} ({} of {})", figure.title, number, (panels - 1) / per_page + 1),
                     .caption = figure.caption,
                     .panels = {figure.panels.begin() + first,
                                figure.panels.begin() + std::min(panels, first + per_page)},
                     .columns = columns,
                     .aspect = figure.aspect,
                     .width = figure.width,
                     .height = figure.height});
  }
  return pages;
}

void check_figure(const Figure& figure) {
  const auto require = [&](bool holds, std::string_view rule) {
    if (!holds) throw std::invalid_argument(fmt::format("figure {}: {}", figure.name, rule));
  };
  for (const Panel& panel : figure.panels) {
    for (const Series& series : panel.series) {
      const std::size_t size = series.x.size();
      require(series.y.size() == size || (series.y.empty() && series.mark == Mark::line),
              "x and y differ in length");
      require(
          series.lower.size() == series.upper.size() && (series.lower.empty() || series.lower.size() == size),
          "a band differs in length from x");
    }
    if (const auto& map = panel.heat_map) {
      require(!map->values.empty() && map->values.size() == map->x.size() * map->y.size(),
              "a heat map needs one value per cell");
      require(map->notes.empty() || map->notes.size() == map->values.size(),
              "a heat map needs one note per cell");
      require(std::ranges::is_sorted(map->x) && std::ranges::is_sorted(map->y),
              "a heat map's centres must increase");
    }
  }
}

std::vector<int> series_styles(const Panel& panel) {
  std::vector<int> styles;
  int position = 0;
  for (const Series& series : panel.series) {
    styles.push_back(series.style.value_or(position));
    if (styles.back() != guide_style) ++position;
  }
  return styles;
}

}  // namespace tvnet
