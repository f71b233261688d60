#include "experiments/jobs/study/config/look_alike.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <filesystem>
#include <vector>

#include "experiments/io/input_options.hpp"
#include "experiments/jobs/study/config/input_keys.hpp"
#include "model/base/error.hpp"
#include "model/base/key.hpp"
#include "model/base/parameter.hpp"
#include "model/data/data_view.hpp"
#include "model/data/matrix.hpp"
#include "model/data/time_groups.hpp"
#include "model/methods/method.hpp"
#include "sim/count_model.hpp"
#include "sim/generator.hpp"
#include "sim/observation.hpp"

namespace tvnet {
namespace {

InputOptions look_alike_input(const Section& like, const std::filesystem::path& folder) {
  const std::vector<Parameter> keys =
      input_parameters({"data", "cells", "time", "bins", "genes_in", "layer", "gene_names", "encoding"}, "");
  like.allow({"order", "ignore"}, keys);
  like.require("data");
  InputOptions input = input_of(like.settings(keys), like);
  for (std::string* path : {&input.data, &input.cells}) {
    if (!path->empty()) *path = folder / *path;
  }
  // Counts are what is wanted here, so the advice to take logarithms would be wrong.
  input.will_transform = true;
  return input;
}

bool holds_whole_numbers(const ExpressionMatrix& matrix) {
  const auto is_whole = [](const MatrixEntry& entry) { return entry.value == std::round(entry.value); };
  return std::ranges::all_of(first_numbers(matrix.genes()),
                             [&](int gene) { return std::ranges::all_of(matrix.entries(gene), is_whole); });
}

}  // namespace

LookAlike::LookAlike(const Section& block, const Generator& generator, Experiment& experiment)
    : block_(block) {
  if (std::ranges::count(generator.parameters, "nodes", &Parameter::key) == 0)
    block.refuse("like", fmt::format(R"(like needs generator = "rewiring", but it is "{}")", generator.name));
  std::vector<std::string> decided{"time_points", "times", "parents", "level_sd", "trend_sd", "shift_sd"};
  for (const Parameter& parameter : observation_parameters()) decided.push_back(parameter.key);
  for (const std::string& key : decided) {
    if (block.find(key) != nullptr)
      block.refuse(key,
                   fmt::format("{} is set, but like takes the times and the counts from its matrix", key));
  }
  const Section like = block.table("like");
  const InputOptions input = look_alike_input(like, experiment.folder);
  name_ = like.text("data");
  try {
    data_ = load_dataset(input);
  } catch (const InputError& error) {
    block.refuse("like", fmt::format("like: {}", error.what()));
  }
  for (const std::string& warning : data_.warnings) experiment.warnings.insert("warning: like: " + warning);
  if (!holds_whole_numbers(data_.matrix)) {
    experiment.warnings.insert(fmt::format(
        "warning: like: {} holds fractions, which are rounded and taken for counts. Logarithms would not do.",
        name_));
  }
}

void LookAlike::apply(ScenarioRecipe& recipe) {
  Settings& settings = recipe.settings;
  const TimeGroups& groups = data_.groups;
  const int genes = data_.matrix.genes();
  const int nodes = block_.find("nodes") == nullptr ? genes : settings.integer("nodes");
  if (nodes > genes)
    block_.refuse("nodes",
                  fmt::format("nodes is {}, but {} has only {} genes that vary", nodes, name_, genes));
  if (1.0 * nodes * groups.samples() > max_scenario_entries) {
    block_.refuse(
        "like",
        fmt::format("like has {} cells of {} genes, but cells x genes may be {:.0f} at most: set nodes",
                    groups.samples(), nodes, max_scenario_entries));
  }
  block_.locate_errors([&] {
    settings.set("nodes", 1.0 * nodes).set("time_points", 1.0 * groups.count()).set("times", groups.times);
    if (block_.find("samples_per_time") == nullptr && block_.find("group_sizes") == nullptr)
      settings.set("group_sizes", std::vector<double>(groups.sizes.begin(), groups.sizes.end()));
  });
  std::shared_ptr<const CountModel>& model = by_nodes_[nodes];
  try {
    if (!model)
      model = std::make_shared<CountModel>(
          estimate_count_model(data_.view(), spread_evenly(first_numbers(genes), nodes)));
  } catch (const InputError& error) {
    block_.refuse("like", fmt::format("like: {}", error.what()));
  }
  recipe.like = model;
  recipe.key = settings.hashed_into(Key().with("generator", recipe.generator->name)).with("like", data_.key);
}

}  // namespace tvnet
