#include <fmt/format.h>

#include "experiments/jobs/study/illustrations/kinds.hpp"
#include "experiments/jobs/study/illustrations/prior_grid.hpp"
#include "model/priors/prior_draw.hpp"

namespace tvnet {
namespace {

std::vector<Figure> draw_prior_paths(const Settings& settings, const Key& key) {
  const TimeGroups groups = evenly_spaced(std::vector<int>(settings.integer("time_points"), 1));
  const int paths = settings.integer("paths");
  Figure figure{.name = settings.text("name"),
                .title = fmt::format("Paths drawn from the prior \"{}\"", settings.text("prior")),
                .caption = fmt::format("{} independent draws of one coefficient over {} time points.", paths,
                                       groups.count()),
                .aspect = 0.7};
  for (const PriorSetting& setting : prior_grid(settings)) {
    Panel& panel = figure.panels.emplace_back(Panel{.title = setting.label(),
                                                    .x = time_axis(groups),
                                                    .y = {"Coefficient b"},
                                                    .series = {guide_line(1, 0, groups.count(), 0)},
                                                    .legend = Legend::none});
    Rng rng(setting.key(key));
    for (int path = 1; path <= paths; ++path) {
      panel.series.push_back({.label = fmt::format("path {}", path),
                              .x = groups.times,
                              .y = draw_prior_path(setting.model, groups, 0, rng).b});
    }
  }
  return {figure};
}

}  // namespace

FigureKind prior_paths_figure() {
  using enum ParameterType;
  std::vector<Parameter> parameters = prior_grid_parameters("prior-paths");
  parameters.push_back({"time_points", integer, 8.0, 1, max_time_groups, {}, "the length of a path, T"});
  parameters.push_back({"paths", integer, 10.0, 1, 100, {}, "how many paths each panel shows"});
  return {"prior-paths", parameters, draw_prior_paths, check_prior_grid};
}

}  // namespace tvnet
