#include "sim/generator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/base/error.hpp"
#include "sim/effects.hpp"
#include "sim/four_type.hpp"
#include "sim/marginal_truth.hpp"
#include "sim/observation.hpp"
#include "sim/rewiring.hpp"
#include "sim/time_design.hpp"

namespace tvnet {
namespace {

Generator with_shared_parameters(Generator generator) {
  std::vector<Parameter> parameters = time_design_parameters();
  std::ranges::move(generator.parameters, std::back_inserter(parameters));
  std::ranges::move(effect_parameters(), std::back_inserter(parameters));
  std::ranges::move(observation_parameters(), std::back_inserter(parameters));
  generator.parameters = std::move(parameters);
  return generator;
}

std::vector<double> column_sds(const Eigen::MatrixXd& values) {
  const auto degrees = static_cast<double>(std::max<Eigen::Index>(1, values.rows() - 1));
  std::vector<double> sds;
  for (const auto column : values.colwise())
    sds.push_back(std::sqrt((column.array() - column.mean()).square().sum() / degrees));
  return sds;
}

}  // namespace

const std::vector<Generator>& generators() {
  static const std::vector<Generator> all{
      with_shared_parameters(four_type_generator()),
      with_shared_parameters(rewiring_generator()),
  };
  return all;
}

const Generator& find_generator(std::string_view name) {
  std::string names;
  for (const Generator& generator : generators()) {
    if (generator.name == name) return generator;
    names += fmt::format("{}\"{}\"", names.empty() ? "" : ", ", generator.name);
  }
  throw InputError(fmt::format("generator is \"{}\", but must be one of {}", name, names));
}

ScenarioShape scenario_shape(const Generator& generator, const Settings& settings) {
  for (const char* key : {"library_size", "library_sd", "count_transform", "dispersion", "zero_share"}) {
    if (!settings.flag("counts") && !settings.is_default(key)) {
      throw InputError(fmt::format("{} is set, but applies only with counts = true", key));
    }
  }
  check_effects(settings);
  ScenarioShape shape = generator.shape(settings);
  const double nodes = shape.nodes;
  if (nodes * shape.groups.samples() > max_scenario_entries) {
    throw InputError(fmt::format("{} gives {} samples of {} nodes, but samples x nodes may be {:.0f} at most",
                                 settings.is_default("group_sizes") ? "samples_per_time" : "group_sizes",
                                 shape.groups.samples(), shape.nodes, max_scenario_entries));
  }
  return shape;
}

Simulation simulate(const Generator& generator, const Settings& settings, const Key& key) {
  const ScenarioShape shape = scenario_shape(generator, settings);
  Simulation simulation = generator.draw(settings, shape, key);
  Eigen::MatrixXd& values = simulation.data.values;
  simulation.data.groups = shape.groups;
  add_effects(simulation, settings, key.with("effects"));
  simulation.truth.node_sd = column_sds(values);
  if (settings.has("truth") && settings.text("truth") == "marginal")
    simulation.truth = marginal_correlations(simulation.truth, settings.real("least_correlation"));
  observe(values, settings, key);
  simulation.dropout_rate = share_of_zeros(values);
  return simulation;
}

const Parameter& targets_parameter() {
  static const Parameter targets{.key = "targets",
                                 .type = ParameterType::integer,
                                 .fallback = std::string("all"),
                                 .min = 1,
                                 .max = 1e6,
                                 .words = {"all", "per-type"},
                                 .help = "the nodes whose regressions are fitted and scored"};
  return targets;
}

std::vector<int> choose_targets(const ScenarioShape& shape, const Value& targets) {
  if (!is_allowed(targets_parameter(), targets)) {
    throw InputError(
        fmt::format("targets is {}, but must be {}", to_text(targets), allowed_values(targets_parameter())));
  }
  int count = shape.nodes;
  if (const auto* number = std::get_if<double>(&targets)) count = static_cast<int>(*number);
  if (to_text(targets) == "per-type") count = static_cast<int>(shape.node_types.size());
  if (count == 0) {
    throw InputError(
        R"(targets is "per-type", but this generator's nodes have no types: use "all" or a number)");
  }
  if (count > shape.nodes)
    throw InputError(fmt::format("targets is {}, but there are only {} nodes", count, shape.nodes));
  std::vector<int> chosen(count);
  for (int k = 0; k < count; ++k) chosen[k] = k * shape.nodes / count;
  return chosen;
}

}  // namespace tvnet
