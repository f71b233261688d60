#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "experiments/jobs/study/data_preview.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

Axis preview_axis(const DataPreview& preview) {
  Axis axis{preview.is_tree ? "Time group" : "Time t"};
  if (preview.places.size() > 4) return axis;
  for (const double place : preview.places) axis.ticks.push_back({place, fmt::format("{:g}", place)});
  return axis;
}

/// No line joins the groups of a tree, whose neighbours by number may lie on other branches.
Series path_series(const DataPreview& preview, const DataPreview::Path& path, int style) {
  return {.mark = preview.is_tree || path.size() == 1 ? Mark::points : Mark::line,
          .x = preview.places,
          .y = {path.begin(), path.end()},
          .style = style};
}

Panel samples_panel(const DataPreview& preview, const DataPreview::Node& node, int style) {
  Series dots{.mark = Mark::dots, .style = style};
  for (std::size_t t = 0; t < node.samples.size(); ++t) {
    dots.x.insert(dots.x.end(), node.samples[t].size(), preview.places.at(t));
    dots.y.insert(dots.y.end(), node.samples[t].begin(), node.samples[t].end());
  }
  return {.title = node.name,
          .x = preview_axis(preview),
          .y = {"Value x"},
          .series = {dots, path_series(preview, node.profile, style)}};
}

Panel profiles_panel(const DataPreview& preview) {
  Panel panel{.title = preview.true_profiles ? "Mean profiles" : "Means of the samples",
              .x = preview_axis(preview),
              .y = {"Mean"}};
  for (const DataPreview::Path& profile : preview.profiles)
    panel.series.push_back(path_series(preview, profile, guide_style));
  for (int node = 0; node < std::ssize(preview.shown_nodes); ++node)
    panel.series.push_back(path_series(preview, preview.shown_nodes[node].profile, node));
  return panel;
}

Panel weights_panel(const DataPreview& preview) {
  const bool changes = preview.matrix.empty();
  HeatMap map{.x = preview.places, .y = {}, .values = {}};
  for (const DataPreview::Path& path : changes ? preview.weights : preview.matrix) {
    map.y.push_back(static_cast<double>(map.y.size() + 1));
    map.values.insert(map.values.end(), path.begin(), path.end());
  }
  const auto [low, high] = std::ranges::minmax(map.values);
  map.colour = {"True weight", std::min(0.0, low), low == high && high == 0 ? 1 : std::max(0.0, high)};
  if (changes) return {.title = "True network", .x = preview_axis(preview), .y = {"Edge"}, .heat_map = map};
  map.x = map.y;
  return {.title = "True network, all times", .x = {"Node"}, .y = {"Node"}, .heat_map = map};
}

Panel course_panel(const DataPreview& preview, const std::string& title, const DataPreview::Path& path,
                   const std::string& label, double top) {
  Series series = path_series(preview, path, static_cast<int>(preview.shown_nodes.size()));
  if (series.mark == Mark::line) series.mark = Mark::joined_points;
  return {
      .title = title, .x = preview_axis(preview), .y = {label, -0.04 * top, 1.08 * top}, .series = {series}};
}

}  // namespace

Figure preview_figure(const DataPreview& preview, int scenario, int repetition) {
  const std::string weights = preview.matrix.empty()
                                  ? "of " + count_of(std::ssize(preview.weights), "pair")
                                  : "among the first " + count_of(std::ssize(preview.matrix), "node");
  Figure figure{
      .name = fmt::format("data-{}", scenario),
      .title = fmt::format("The data of scenario {}", scenario),
      .caption = fmt::format(
          "Repetition {}, before standardising: {} of {}, with {} ever joined. First, samples of {} with "
          "their {}. Then those of {}, the weights {}, and the edges and zeros among all.",
          repetition, count_of(preview.samples, "sample"), count_of(preview.nodes, "node"),
          count_of(preview.edges, "pair"), count_of(std::ssize(preview.shown_nodes), "node"),
          preview.true_profiles ? "mean profiles before any dropout" : "means",
          count_of(std::ssize(preview.profiles), "node"), weights),
      .columns = 4,
      .aspect = 0.85};
  for (int node = 0; node < std::ssize(preview.shown_nodes); ++node)
    figure.panels.push_back(samples_panel(preview, preview.shown_nodes[node], node));
  figure.panels.push_back(profiles_panel(preview));
  if (!preview.weights.empty() || !preview.matrix.empty()) figure.panels.push_back(weights_panel(preview));
  const double most_edges = std::max(1.0F, std::ranges::max(preview.edge_counts));
  figure.panels.push_back(course_panel(preview, "True edges", preview.edge_counts, "Count", most_edges));
  figure.panels.push_back(course_panel(preview, "Zeros", preview.zero_shares, "Share of values", 1));
  return figure;
}

}  // namespace tvnet
