#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <filesystem>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "experiments/io/input_options.hpp"
#include "experiments/jobs/study/config/blocks.hpp"
#include "experiments/jobs/study/config/command_keys.hpp"
#include "experiments/jobs/study/config/design.hpp"
#include "experiments/jobs/study/config/experiment.hpp"
#include "experiments/jobs/study/config/grid.hpp"
#include "experiments/jobs/study/config/input_keys.hpp"
#include "experiments/jobs/study/config/section.hpp"
#include "experiments/jobs/study/config/targets_key.hpp"
#include "experiments/jobs/study/external/command_generator.hpp"
#include "experiments/jobs/study/external/known_data.hpp"
#include "experiments/jobs/study/external/outside_command.hpp"
#include "experiments/jobs/study/external/replicates.hpp"
#include "model/base/error.hpp"
#include "model/base/key.hpp"
#include "model/base/parameter.hpp"
#include "model/data/covariates.hpp"
#include "model/data/data_view.hpp"
#include "sim/effects.hpp"
#include "sim/generator.hpp"
#include "sim/replicates.hpp"
#include "sim/stage.hpp"

namespace tvnet {
namespace {

GridLimit room_for_scenarios(const Experiment& experiment) {
  return {max_scenarios - experiment.scenarios.size(),
          fmt::format("a study may have {} scenarios at most", max_scenarios)};
}

/// Only the keys of the stage that the block sets, since a parameter of the user's may have the name of
/// another.
std::vector<Parameter> with_stage_keys(std::vector<Parameter> keys, const Section& block) {
  for (Parameter& parameter : stage_parameters()) {
    parameter.listed_if_set = false;
    if (block.find(parameter.key) != nullptr) keys.push_back(std::move(parameter));
  }
  return keys;
}

void allow_own_keys(const Section& block, std::vector<std::string> names, std::vector<Parameter> keys) {
  names.insert(names.end(), {"generator", "label", "order", "ignore", "missing_code", "targets"});
  std::ranges::move(stage_parameters(), std::back_inserter(keys));
  block.allow(std::move(names), keys);
}

/// `read` is the recipe's key, with how the data are read. That and how the truth is read are in the
/// scenario's id but not in its key, so they change no draw.
void add_own_scenario(ScenarioRecipe recipe, Key read, FieldList fields, const Section& block,
                      const Section& evaluate, Experiment& experiment) {
  const Section of_targets = targets_section(block, evaluate);
  const TargetChoice targets = read_targets(of_targets);
  recipe.own.targets = targets.value;
  recipe.own.target_names = targets.names;
  if (!recipe.is_command() || (targets.names.empty() && to_text(targets.value) == "per-type"))
    of_targets.locate_errors([&] { recipe.targets = targets.among(recipe.own.nodes); });
  const Settings stage = recipe.settings.part(stage_parameters());
  block.locate_errors([&] { check_stage(stage); });
  if (stage.flag("fixed_network")) recipe.own.first_truth = std::make_shared<FirstTruth>();
  recipe.key = stage.hashed_into(recipe.key);
  Design& design = experiment.design;
  read = stage.hashed_into(design.paired ? read.with("paired") : read);
  const std::string id =
      recipe.settings.part(truth_parameters()).hashed_into(targets.hashed_into(read)).hex();
  if (const auto twin = std::ranges::find(design.scenarios, id, &Design::Scenario::id);
      twin != design.scenarios.end()) {
    if (!recipe.is_command()) {
      experiment.warnings.insert(
          fmt::format("warning: other files hold the same data as scenario {}, which is run once.",
                      twin - design.scenarios.begin() + 1));
    }
    return;
  }
  fields.push_back({"targets", targets.value});
  const int replicates = recipe.own.replicates;
  design.scenarios.push_back({id, std::move(fields), replicates < design.repetitions ? replicates : 0});
  design.scenarios.back().files = recipe.own.files;
  experiment.scenarios.push_back(std::move(recipe));
}

std::vector<Parameter> file_parameters() {
  std::vector<Parameter> parameters =
      input_parameters({"data", "cells", "time", "bins", "normalize", "log1p", "genes_in", "layer",
                        "gene_names", "missing", "encoding"},
                       "time");
  parameters.insert(parameters.begin() + 1,
                    {.key = "truth", .type = ParameterType::text, .listed_if_set = true});
  parameters.insert(parameters.begin(),
                    {.key = "folder", .type = ParameterType::text, .listed_if_set = true});
  std::ranges::move(truth_parameters(), std::back_inserter(parameters));
  return parameters;
}

void add_list_fields(const InputOptions& input, FieldList& fields) {
  for (const auto& [key, list] :
       {std::pair{"order", &input.order}, {"ignore", &input.ignore}, {"missing_code", &input.missing_code}}) {
    if (!list->empty()) fields.push_back({key, fmt::format("{}", fmt::join(*list, " "))});
  }
}

InputOptions own_input(const Settings& settings, const Section& block, const Experiment& experiment) {
  InputOptions input = input_of(settings, block);
  input.covariates = experiment.covariates;
  if (block.find("batches") != nullptr) std::erase(input.covariates, batch_covariate);
  if (block.find("replicates") != nullptr) std::erase(input.covariates, replicate_covariate);
  return input;
}

/// With stable seeds, two generators may have the same parameters. The later one then gets streams of its
/// own.
Key generator_streams(const OutsideCommand& command, Experiment& experiment) {
  const Key key = Key().with("generator", command_generator_name).with("command", command.stream_key());
  std::vector<Key>& codes = experiment.generators_of_stream[key];
  const auto place = std::ranges::find(codes, command.key) - codes.begin();
  if (place == std::ssize(codes)) codes.push_back(command.key);
  return place == 0 ? key : key.with("twin", place);
}

/// One scenario's files.
struct FileSet {
  std::filesystem::path folder;
  Settings settings;
  InputOptions input;

  [[nodiscard]] std::string text(std::string_view key) const { return to_text(settings.value(key)); }

  [[nodiscard]] KnownData read(const std::string& replicate) const {
    const auto path = [&](std::string_view key) {
      return text(key).empty() ? std::string() : replicate_path(folder, text(key), replicate).string();
    };
    InputOptions own = input;
    own.data = path("data");
    own.cells = path("cells");
    return read_known_data(std::move(own), path("truth"), settings, true);
  }
};

/// Reads every replicate once, to check it and to hash it. Only the hashes are kept. `covariates` gets
/// theirs.
ScenarioRecipe file_recipe(const FileSet& files, Experiment& experiment, Key& covariates) {
  ScenarioRecipe recipe{.settings = files.settings, .key = Key().with("generator", files_generator_name)};
  std::vector<std::pair<std::string, Key>> replicates;
  for (const std::string& replicate : find_replicates(files.folder, files.text("data"), "data")) {
    const KnownData known = files.read(replicate);
    for (const std::string& warning : known.warnings) experiment.warnings.insert("warning: " + warning);
    if (replicates.empty()) {
      recipe.own.nodes = known.simulation.data.names;
      recipe.own.groups = known.simulation.data.groups;
    }
    for (const Covariate& covariate : known.simulation.covariates) {
      if (covariate.name != exact_time_covariate)
        covariates = hashed_into(covariates.with(covariate.name), covariate);
    }
    replicates.emplace_back(replicate, known.key);
    if (files.text("data").find('*') != std::string::npos)
      recipe.own.files.push_back(replicate_path(files.text("folder"), files.text("data"), replicate));
    recipe.key = recipe.key.with("replicate", known.key);
  }
  recipe.own.replicates = static_cast<int>(replicates.size());
  recipe.own.get = [files, replicates](int repetition, const Key&, const Key&, const std::filesystem::path&) {
    if (repetition > std::ssize(replicates)) {
      throw InputError(fmt::format("the repetition is {}, but the replicates of {} end at {}", repetition,
                                   (files.folder / files.text("data")).string(), replicates.size()));
    }
    const auto& [replicate, key] = replicates[repetition - 1];
    KnownData known = files.read(replicate);
    if (known.key == key) return known;
    throw std::runtime_error(
        fmt::format("{} or its truth changed during the run; run again",
                    replicate_path(files.folder, files.text("data"), replicate).string()));
  };
  return recipe;
}

}  // namespace

void read_command_scenarios(const Section& block, const Section& evaluate, Experiment& experiment) {
  const std::vector<Parameter> keys = with_stage_keys(truth_parameters(), block);
  const std::vector<Parameter> reading =
      input_parameters({"time", "bins", "normalize", "log1p", "missing"}, "time");
  std::vector<Parameter> allowed = truth_parameters();
  std::ranges::copy(reading, std::back_inserter(allowed));
  allow_own_keys(block, {"command", "function", "parameters", "timeout"}, allowed);
  const InputOptions input = own_input(block.settings(reading), block, experiment);
  // Only those that are set, since a parameter of the user's may have the name of another.
  FieldList read_as = fields_of(block.settings(reading));
  std::erase_if(read_as, [](const Field& field) { return field.is_default; });
  add_list_fields(input, read_as);
  const std::string shown = outside_text(block);
  const double timeout = std::get<double>(block.value(timeout_parameter()));
  std::vector<std::string> taken;
  std::ranges::transform(keys, std::back_inserter(taken), &Parameter::key);
  std::ranges::transform(read_as, std::back_inserter(taken), &Field::key);
  for (const GridPoint& point : expand_grid(keys, {block}, room_for_scenarios(experiment))) {
    for (const GridPoint& own : own_parameter_grid(block, taken, room_for_scenarios(experiment))) {
      const OutsideCommand command = read_outside(block, generator_files, timeout, own.settings, experiment);
      ScenarioRecipe recipe{.settings = point.settings, .key = generator_streams(command, experiment)};
      recipe.own.get = [command, input, settings = point.settings](int, const Key& key, const Key& network,
                                                                   const std::filesystem::path& log) {
        return run_command_generator(command, input, settings, key, network, log);
      };
      FieldList fields{{"generator", std::string(command_generator_name)}, {"generator_command", shown}};
      std::ranges::move(fields_of(own.settings), std::back_inserter(fields));
      std::ranges::move(fields_of(point.settings), std::back_inserter(fields));
      std::ranges::copy(read_as, std::back_inserter(fields));
      Key read = command.code_into(recipe.key);
      for (const Field& field : read_as) read = read.with(field.key, to_text(field.value));
      for (const std::string& name : input.covariates) {
        if (name != exact_time_covariate) read = read.with("covariate", name);
      }
      add_own_scenario(std::move(recipe), read, std::move(fields), block, evaluate, experiment);
    }
  }
}

void read_file_scenarios(const Section& block, const Section& evaluate, Experiment& experiment) {
  const std::vector<Parameter> keys = with_stage_keys(file_parameters(), block);
  allow_own_keys(block, {}, file_parameters());
  block.require("data");
  block.require("truth");
  for (const GridPoint& point : expand_grid(keys, {block}, room_for_scenarios(experiment))) {
    const FileSet files{experiment.folder / to_text(point.settings.value("folder")), point.settings,
                        own_input(point.settings, block, experiment)};
    ScenarioRecipe recipe;
    Key covariates;
    block.locate_errors([&] { recipe = file_recipe(files, experiment, covariates); });
    const Key read = covariates == Key() ? recipe.key : recipe.key.with("covariates", covariates);
    FieldList fields = fields_of(point.settings);
    fields.insert(fields.begin(), Field{"generator", std::string(files_generator_name)});
    add_list_fields(files.input, fields);
    add_own_scenario(std::move(recipe), read, std::move(fields), block, evaluate, experiment);
  }
}

}  // namespace tvnet
