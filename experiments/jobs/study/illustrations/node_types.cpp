#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "experiments/jobs/study/illustrations/kinds.hpp"
#include "model/base/error.hpp"
#include "sim/generator.hpp"

namespace tvnet {
namespace {

constexpr int most_shown_samples = 20000;
constexpr int most_shown_types = 26;

const Generator& typed_generator() { return find_generator("four-type"); }

Settings generator_settings(const Settings& settings) {
  Settings own(typed_generator().parameters);
  for (const Parameter& parameter : own.parameters()) own.set(parameter.key, settings.value(parameter.key));
  return own.set("shuffle_nodes", false);
}

std::string drawn_settings(const Settings& settings) {
  std::vector<std::string> changes;
  for (const Parameter& parameter : settings.parameters()) {
    if (settings.is_default(parameter.key)) continue;
    changes.push_back(parameter.key == "profiles"
                          ? "a file of profiles"
                          : parameter.key + " = " + to_text(settings.value(parameter.key)));
  }
  if (changes.empty()) return "all keys at their defaults";
  return fmt::format("{}, and other keys at their defaults", fmt::join(changes, ", "));
}

std::vector<Figure> draw_node_types(const Settings& settings, const Key& key) {
  const Settings data = generator_settings(settings);
  const ScenarioShape shape = scenario_shape(typed_generator(), data);
  const Simulation simulation = simulate(typed_generator(), data, data.hashed_into(key.with("node types")));
  const std::vector<int> nodes = choose_targets(shape, std::string("per-type"));
  const auto shown = simulation.data.values(Eigen::indexing::all, nodes).eval();
  const double margin = 0.05 * (shown.maxCoeff() - shown.minCoeff());

  Figure figure{
      .name = settings.text("name"),
      .title = data.is_default("profiles") ? "The four types of node" : "The types of node",
      .caption = fmt::format("One node of each type in one simulated data set, before standardising. It is "
                             "drawn from four-type with {}, whatever [data] says.",
                             drawn_settings(data)),
      .aspect = 0.65};
  for (int type = 0; type < std::min<int>(most_shown_types, static_cast<int>(nodes.size())); ++type) {
    Series samples{.label = "samples", .mark = Mark::dots};
    Series profile{.label = "mean profile", .x = shape.groups.times};
    for (int t = 0, row = 0; t < shape.groups.count(); ++t) {
      profile.y.push_back(simulation.profiles(t, nodes[type]));
      for (int sample = 0; sample < shape.groups.sizes[t]; ++sample) {
        samples.x.push_back(shape.groups.times[t]);
        samples.y.push_back(shown(row++, type));
      }
    }
    figure.panels.push_back({.title = fmt::format("({:c}) {}", 'a' + type, shape.node_types[type]),
                             .x = time_axis(shape.groups),
                             .y = {"Value x", shown.minCoeff() - margin, shown.maxCoeff() + margin},
                             .series = {samples, profile}});
  }
  return {figure};
}

void check_node_types(const Settings& settings) {
  const int samples = scenario_shape(typed_generator(), generator_settings(settings)).groups.samples();
  if (samples > most_shown_samples) {
    throw InputError(fmt::format("{} gives {} samples, but this figure may show {} at most",
                                 settings.is_default("group_sizes") ? "samples_per_time" : "group_sizes",
                                 samples, most_shown_samples));
  }
}

}  // namespace

FigureKind node_types_figure() {
  std::vector<Parameter> parameters = typed_generator().parameters;
  parameters.insert(parameters.begin(), figure_name_parameter("node-types"));
  return {"node-types", parameters, draw_node_types, check_node_types};
}

}  // namespace tvnet
