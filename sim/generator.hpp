#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/base/description.hpp"
#include "model/base/key.hpp"
#include "model/base/parameter.hpp"
#include "model/data/grouped_data.hpp"
#include "model/data/true_network.hpp"

namespace tvnet {

/// What a scenario's data look like, known without drawing any.
struct ScenarioShape {
  int nodes = 0;
  TimeGroups groups;
  /// Nodes come in runs of these types and sizes. Empty for a generator whose nodes have no types.
  std::vector<std::string> node_types{};
  std::vector<int> type_sizes{};
};

/// One repetition's data, not standardised, and its truth.
struct Simulation {
  GroupedData data;
  TrueNetwork truth;
  /// Time points x nodes: the mean of each node, before counts and dropout.
  Eigen::MatrixXd profiles;
  /// The dropout rate reached: the share of all values that counts and dropout left at 0.
  double dropout_rate = 0;
  /// What a method may be told about the samples: their "batch" and "replicate", from 1, and their "total".
  std::vector<Covariate> covariates;
  /// Each node's planted module, from 1, and 0 for a node outside them. Empty without modules.
  std::vector<int> modules;
  /// The omega that was found for a `dropout_share`.
  std::optional<double> dropout_omega;
  /// Where nodes are shuffled: the position and the name that the generator gave each. Otherwise empty.
  std::vector<int> origins;
  std::vector<std::string> original_names;

  /// The names by which an experiment file knows the nodes.
  [[nodiscard]] const std::vector<std::string>& generator_names() const {
    return origins.empty() ? data.names : original_names;
  }
};

/// Time groups x nodes.
Eigen::MatrixXd group_means(const GroupedData& data);

/// A `generator` of [data].
struct Generator {
  std::string name;
  /// All its keys, with those that every generator has: the time groups, and those of stage.hpp.
  std::vector<Parameter> parameters;
  /// Call it through `scenario_shape`. Throws InputError for values that are valid alone but not together.
  ScenarioShape (*shape)(const Settings& settings) = nullptr;
  /// Call it through `simulate`. Fills in the values, the names, the true weights and the profiles, of
  /// which the last two depend on `network` and not on `key`.
  Simulation (*draw)(const Settings& settings, const ScenarioShape& shape, const Key& key,
                     const Key& network) = nullptr;
  /// Call it through `describe_scenario`. It tells of the nodes and the network.
  void (*describe)(const Settings& settings, Description& text) = nullptr;
  /// Raise it when a change corrects the data, as for the steps of `Revisions`. The random streams stay.
  int revision = 1;
};

/// The first, "four-type", is the default.
const std::vector<Generator>& generators();

/// Throws InputError, listing the names that there are.
const Generator& find_generator(std::string_view name);

/// The most entries that a scenario may have in its data (samples x nodes).
inline constexpr double max_scenario_entries = 5e7;

/// Also the check of a scenario: throws InputError, which starts with the key at fault, for values that do
/// not go together or pass a limit on size. `settings` are made from `generator.parameters`.
ScenarioShape scenario_shape(const Generator& generator, const Settings& settings);

/// Draws the data, then applies effects, counts and dropout. The keys are the only source of randomness, so
/// `key` should cover the seed, the generator's name, the settings and the repetition. With `fixed_network`,
/// `lasting` gives the network, and should be the same in all repetitions. Safe to call from several threads.
Simulation simulate(const Generator& generator, const Settings& settings, const Key& key,
                    const std::optional<Key>& lasting = {});

/// The key `targets` of [evaluate]: "all" (the default), "per-type", or a number.
const Parameter& targets_parameter();

/// Increasing node numbers, from 0: all, the first of each type, or that many spread evenly over the nodes.
/// Throws InputError for more targets than nodes, and for "per-type" where nodes have no types.
std::vector<int> choose_targets(const ScenarioShape& shape, const Value& targets);

}  // namespace tvnet
