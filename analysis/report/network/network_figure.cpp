#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <set>
#include <utility>

#include "analysis/report/figures/sketch.hpp"
#include "analysis/report/network/paper_figures.hpp"
#include "analysis/report/network/placement.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

constexpr std::size_t most_drawn_genes = 60;
constexpr std::size_t most_drawn_pairs = 200;
constexpr int most_drawn_times = 12;
constexpr int network_figure_width = 960;
constexpr double gene_radius = 4.5;
constexpr unsigned positive_edge_colour = 0x0072b2;
constexpr unsigned negative_edge_colour = 0xd55e00;
constexpr unsigned idle_gene_colour = 0xdde2e6;

double drawn_edge_width(double weight) { return 0.75 + 4 * std::min(std::abs(weight), 1.0); }

class NetworkDrawing {
 public:
  explicit NetworkDrawing(const ShownInference& shown) : shown_(shown) {
    for (const PairCourse& pair : shown.courses) add_if_there_is_room(pair);
    places_ = place_nodes(static_cast<int>(genes_.size()), links_);
  }

  [[nodiscard]] const std::vector<PairCourse>& pairs() const { return pairs_; }

  void draw_time(Sketch& sketch, int t, SketchPoint corner, SketchPoint size) const {
    const std::string title = abridge(shown_.names.times[t].title, 48);
    sketch.box({corner.x + 4, corner.y + 4}, {corner.x + size.x - 4, corner.y + 24}, 0xe8edf1);
    sketch.text({corner.x + size.x / 2, corner.y + 14}, title, "center");
    std::vector<SketchPoint> points;
    points.reserve(places_.size());
    for (const SketchPoint& place : places_)
      points.push_back({corner.x + 10 + place.x * (size.x - 20), corner.y + 28 + place.y * (size.y - 32)});
    std::vector<bool> active(genes_.size());
    for (std::size_t i = 0; i < pairs_.size(); ++i) {
      if (!pairs_[i].is_called(t)) continue;
      const auto [a, b] = links_[i];
      const float weight = pairs_[i].weight[t];
      sketch.line(points[a], points[b], weight < 0 ? negative_edge_colour : positive_edge_colour,
                  drawn_edge_width(weight));
      active[a] = active[b] = true;
    }
    for (std::size_t i = 0; i < genes_.size(); ++i)
      sketch.dot(points[i], gene_radius,
                 active[i] ? colour_of_module(shown_.module_of(genes_[i])) : idle_gene_colour);
    label_genes(sketch, points, active, corner.x, corner.x + size.x);
  }

  /// Returns the height at which it ends.
  double draw_legend(Sketch& sketch, double top) const {
    SketchPoint at{10, top + 14};
    const auto entry = [&](const std::string& text) {
      const double width = 40 + Sketch::text_width(text);
      if (at.x + width > network_figure_width) at = {10, at.y + 18};
      sketch.text({at.x + 24, at.y}, text);
      return std::exchange(at, {at.x + width, at.y});
    };
    for (const double weight : {0.2, 0.8, -0.2, -0.8}) {
      const SketchPoint left = entry(fmt::format("weight {}", weight));
      sketch.line(left, {left.x + 20, left.y}, weight < 0 ? negative_edge_colour : positive_edge_colour,
                  drawn_edge_width(weight));
    }
    const auto gene_entry = [&](const std::string& text, unsigned colour) {
      const SketchPoint left = entry(text);
      sketch.dot({left.x + 14, left.y}, gene_radius, colour);
    };
    const auto coloured = static_cast<int>(module_colours().size());
    std::set<int> numbers;
    for (const int gene : genes_) numbers.insert(std::min(shown_.module_of(gene), coloured + 1));
    for (const int number : numbers) {
      const std::string name = number > coloured ? "other modules" : fmt::format("module {}", number);
      gene_entry(number == 0 ? "no module" : name, colour_of_module(number));
    }
    gene_entry("no edge then", idle_gene_colour);
    return at.y + 14;
  }

 private:
  void add_if_there_is_room(const PairCourse& pair) {
    const auto is_new = [&](int gene) { return std::ranges::count(genes_, gene) == 0; };
    if (pairs_.size() == most_drawn_pairs || std::ranges::min(pair.fdr) == PairCourse::uncalled) return;
    if (genes_.size() + std::ranges::count_if(std::array{pair.gene1, pair.gene2}, is_new) > most_drawn_genes)
      return;
    const auto number_of = [&](int gene) {
      if (is_new(gene)) genes_.push_back(gene);
      return static_cast<int>(std::ranges::find(genes_, gene) - genes_.begin());
    };
    links_.push_back({number_of(pair.gene1), number_of(pair.gene2)});
    pairs_.push_back(pair);
  }

  /// Each name goes on the first side of its gene where it covers no gene and no other name, if there is one.
  void label_genes(Sketch& sketch, const std::vector<SketchPoint>& points, const std::vector<bool>& active,
                   double left, double right) const {
    std::vector<std::pair<SketchPoint, double>> taken;
    taken.reserve(2 * points.size());
    for (const SketchPoint& point : points) taken.emplace_back(point, gene_radius);
    for (std::size_t i = 0; i < points.size(); ++i) {
      const std::string name = abridge(shown_.genes[genes_[i]], 18);
      const double half = Sketch::text_width(name) / 2;
      const auto is_free = [&](SketchPoint at) {
        return at.x - half > left && at.x + half < right &&
               std::ranges::none_of(taken, [&](const auto& other) {
                 return std::abs(at.x - other.first.x) < half + other.second &&
                        std::abs(at.y - other.first.y) < 10;
               });
      };
      const auto [x, y] = points[i];
      const double beside = half + gene_radius + 2;
      const std::array<SketchPoint, 8> sides{{{x, y - 12},
                                              {x, y + 12},
                                              {x + beside, y},
                                              {x - beside, y},
                                              {x + half, y - 11},
                                              {x - half, y - 11},
                                              {x + half, y + 11},
                                              {x - half, y + 11}}};
      const auto* const side = std::ranges::find_if(sides, is_free);
      if (side == sides.end()) continue;
      taken.emplace_back(*side, half + 1);
      sketch.text(*side, name, "center", 0, active[i] ? 0x1a1a1a : 0x98a2ab);
    }
  }

  const ShownInference& shown_;
  std::vector<int> genes_;
  std::vector<PairCourse> pairs_;
  /// For each pair, the positions of its genes.
  std::vector<std::pair<int, int>> links_;
  std::vector<SketchPoint> places_;
};

}  // namespace

PaperFigure network_figure(const ShownInference& shown) {
  const NetworkDrawing drawing(shown);
  PaperFigure figure{.name = "network", .title = "The network at each time", .pairs = drawing.pairs()};
  if (figure.pairs.empty()) return figure;
  const int times = shown.groups.count();
  const int panels = std::min(times, most_drawn_times);
  const int columns = panels > 6 ? 3 : std::min(panels, 2);
  const SketchPoint size{1.0 * network_figure_width / columns, columns == 1 ? 640.0 : 840.0 / columns};
  Sketch sketch;
  double bottom = 0;
  for (int panel = 0; panel < panels; ++panel) {
    const int row = panel / columns;
    drawing.draw_time(sketch, panel * (times - 1) / std::max(panels - 1, 1),
                      {panel % columns * size.x, row * size.y}, size);
    bottom = (row + 1) * size.y;
  }
  const auto height = static_cast<int>(drawing.draw_legend(sketch, bottom));
  figure.script = sketch.script(figure.name, network_figure_width, height);
  figure.caption = fmt::format("Edges called at a false discovery rate of {}.", shown.inference->fdr);
  if (figure.pairs.size() < shown.courses.size()) {
    figure.caption += fmt::format(" It draws {} of {} pairs: first those that change, then the surest.",
                                  figure.pairs.size(), shown.courses.size());
  }
  if (panels < times) figure.caption += fmt::format(" It draws {} of the {} times.", panels, times);
  return figure;
}

}  // namespace tvnet
