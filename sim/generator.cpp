#include "sim/generator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <numeric>

#include "model/base/error.hpp"
#include "sim/four_type.hpp"
#include "sim/marginal_truth.hpp"
#include "sim/rewiring.hpp"
#include "sim/stage.hpp"
#include "sim/time_design.hpp"

namespace tvnet {
namespace {

Generator with_shared_parameters(Generator generator) {
  std::vector<Parameter> parameters = time_design_parameters();
  std::ranges::move(generator.parameters, std::back_inserter(parameters));
  std::ranges::move(stage_parameters(), std::back_inserter(parameters));
  generator.parameters = std::move(parameters);
  return generator;
}

}  // namespace

Eigen::MatrixXd group_means(const GroupedData& data) {
  Eigen::MatrixXd means(data.groups.count(), data.values.cols());
  for (int t = 0; t < data.groups.count(); ++t)
    means.row(t) = data.values.middleRows(data.groups.start(t), data.groups.sizes[t]).colwise().mean();
  return means;
}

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
  check_stage(settings);
  ScenarioShape shape = generator.shape(settings);
  const double nodes = shape.nodes;
  if (nodes * shape.groups.samples() > max_scenario_entries) {
    throw InputError(fmt::format("{} gives {} samples of {} nodes, but samples x nodes may be {:.0f} at most",
                                 settings.is_default("group_sizes") ? "samples_per_time" : "group_sizes",
                                 shape.groups.samples(), shape.nodes, max_scenario_entries));
  }
  return shape;
}

Simulation simulate(const Generator& generator, const Settings& settings, const Key& key,
                    const std::optional<Key>& lasting) {
  const ScenarioShape shape = scenario_shape(generator, settings);
  const Key network = settings.flag("fixed_network") ? lasting.value_or(key) : key;
  Simulation simulation = generator.draw(settings, shape, key, network);
  simulation.data.groups = shape.groups;
  apply_stage(simulation, settings, key, network);
  if (settings.has("truth") && settings.text("truth") == "marginal")
    simulation.truth = marginal_correlations(simulation.truth, settings.real("least_correlation"));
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
  if (to_text(targets) == "per-type") {
    if (shape.type_sizes.empty()) {
      throw InputError(
          R"(targets is "per-type", but this generator's nodes have no types: use "all" or a number)");
    }
    std::vector<int> firsts(shape.type_sizes.size());
    std::exclusive_scan(shape.type_sizes.begin(), shape.type_sizes.end(), firsts.begin(), 0);
    return firsts;
  }
  const auto* number = std::get_if<double>(&targets);
  const int count = number == nullptr ? shape.nodes : static_cast<int>(*number);
  if (count > shape.nodes)
    throw InputError(fmt::format("targets is {}, but there are only {} nodes", count, shape.nodes));
  std::vector<int> chosen(count);
  for (int k = 0; k < count; ++k) chosen[k] = static_cast<int>(std::int64_t{k} * shape.nodes / count);
  return chosen;
}

}  // namespace tvnet
