#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "experiments/study/config/blocks.hpp"
#include "experiments/study/config/command_keys.hpp"
#include "experiments/study/external/command_generator.hpp"
#include "experiments/study/external/replicates.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

GridLimit room_for_scenarios(const Experiment& experiment) {
  return {max_scenarios - experiment.scenarios.size(),
          fmt::format("a study may have {} scenarios at most", max_scenarios)};
}

/// How the truth is read is in the scenario's id but not in its key, so it changes no draw.
void add_own_scenario(ScenarioRecipe recipe, FieldList fields, const Section& evaluate,
                      Experiment& experiment) {
  const Value targets = recipe.own.targets = evaluate.value(targets_parameter());
  if (!recipe.is_command() || to_text(targets) == "per-type") {
    const ScenarioShape shape{.nodes = static_cast<int>(recipe.own.nodes.size()),
                              .groups = recipe.own.groups};
    evaluate.locate_errors([&] { recipe.targets = choose_targets(shape, targets); });
  }
  Design& design = experiment.design;
  const std::string id = recipe.settings.part(truth_parameters())
                             .hashed_into(recipe.key.with("targets", to_text(targets)))
                             .hex();
  if (const auto twin = std::ranges::find(design.scenarios, id, &Design::Scenario::id);
      twin != design.scenarios.end()) {
    if (!recipe.is_command()) {
      experiment.warnings.insert(
          fmt::format("warning: other files hold the same data as scenario {}, which is run once.",
                      twin - design.scenarios.begin() + 1));
    }
    return;
  }
  fields.push_back({"targets", targets});
  const int replicates = recipe.own.replicates;
  design.scenarios.push_back({id, std::move(fields), replicates < design.repetitions ? replicates : 0});
  experiment.scenarios.push_back(std::move(recipe));
}

/// The keys after `truth` are the flags of `fit`.
std::vector<Parameter> file_parameters() {
  const auto text = [](const char* key, Value fallback = {}, std::vector<std::string> words = {}) {
    return Parameter{
        .key = key, .type = ParameterType::text, .fallback = std::move(fallback), .words = std::move(words)};
  };
  const auto flag = [](const char* key) {
    return Parameter{.key = key, .type = ParameterType::boolean, .fallback = false};
  };
  std::vector<Parameter> parameters =
      listed_if_set({text("folder"),
                     text("data"),
                     text("truth"),
                     text("cells"),
                     text("time", std::string("time")),
                     {.key = "bins", .type = ParameterType::integer, .min = 1, .max = max_time_groups},
                     flag("normalize"),
                     flag("log1p"),
                     text("genes_in", {}, {"rows", "columns"}),
                     text("layer"),
                     text("gene_names"),
                     text("missing", std::string("refuse"), {"refuse", "zero", "drop-genes", "drop-cells"}),
                     text("encoding")});
  std::ranges::move(truth_parameters(), std::back_inserter(parameters));
  return parameters;
}

/// One scenario's files.
struct FileSet {
  std::filesystem::path folder;
  Settings settings;
  std::vector<std::string> order;
  std::vector<std::string> ignore;

  [[nodiscard]] std::string text(std::string_view key) const { return to_text(settings.value(key)); }

  [[nodiscard]] KnownData read(const std::string& replicate) const {
    const auto path = [&](std::string_view key) {
      return text(key).empty() ? std::string() : replicate_path(folder, text(key), replicate).string();
    };
    InputOptions input{.data = path("data"),
                       .cells = path("cells"),
                       .time = text("time"),
                       .order = order,
                       .genes_in = text("genes_in"),
                       .layer = text("layer"),
                       .gene_names = text("gene_names"),
                       .encoding = text("encoding"),
                       .ignore = ignore,
                       .missing = text("missing"),
                       .normalize = settings.flag("normalize"),
                       .log1p = settings.flag("log1p")};
    if (settings.number("bins")) input.bins = settings.integer("bins");
    return read_known_data(input, path("truth"), settings, true);
  }
};

/// Reads every replicate once, to check it and to hash it. Only the hashes are kept.
ScenarioRecipe file_recipe(const FileSet& files, Experiment& experiment) {
  ScenarioRecipe recipe{.settings = files.settings, .key = Key().with("generator", files_generator_name)};
  std::vector<std::pair<std::string, Key>> replicates;
  for (const std::string& replicate : find_replicates(files.folder, files.text("data"), "data")) {
    const KnownData known = files.read(replicate);
    for (const std::string& warning : known.warnings) experiment.warnings.insert("warning: " + warning);
    if (replicates.empty()) {
      recipe.own.nodes = known.simulation.data.names;
      recipe.own.groups = known.simulation.data.groups;
    }
    replicates.emplace_back(replicate, known.key);
    recipe.key = recipe.key.with("replicate", known.key);
  }
  recipe.own.replicates = static_cast<int>(replicates.size());
  recipe.own.get = [files, replicates](int repetition, const Key&, const std::filesystem::path&) {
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
  const std::vector<Parameter> keys = truth_parameters();
  block.allow({"generator", "command", "parameters", "timeout"}, keys);
  const std::vector<std::string> arguments = block.texts("command");
  const double timeout = std::get<double>(block.value(timeout_parameter()));
  std::vector<std::string> taken;
  std::ranges::transform(keys, std::back_inserter(taken), &Parameter::key);
  for (const GridPoint& point : expand_grid(keys, {block}, room_for_scenarios(experiment))) {
    for (const GridPoint& own : own_parameter_grid(block, taken, room_for_scenarios(experiment))) {
      OutsideCommand command;
      block.locate_errors([&] {
        command = make_command_generator(arguments, timeout, experiment.file.parent_path(), own.settings);
      });
      experiment.warnings.insert(command.warnings.begin(), command.warnings.end());
      ScenarioRecipe recipe{
          .settings = point.settings,
          .key = Key().with("generator", command_generator_name).with("command", command.key)};
      recipe.own.get = [command, settings = point.settings](int, const Key& key,
                                                            const std::filesystem::path& log) {
        return run_command_generator(command, settings, key, log);
      };
      FieldList fields{{"generator", std::string(command_generator_name)},
                       {"generator_command", fmt::format("{}", fmt::join(arguments, " "))}};
      std::ranges::move(fields_of(own.settings), std::back_inserter(fields));
      std::ranges::move(fields_of(point.settings), std::back_inserter(fields));
      add_own_scenario(std::move(recipe), std::move(fields), evaluate, experiment);
    }
  }
}

void read_file_scenarios(const Section& block, const Section& evaluate, Experiment& experiment) {
  const std::vector<Parameter> keys = file_parameters();
  block.allow({"generator", "order", "ignore"}, keys);
  block.require("data");
  block.require("truth");
  const auto names = [&](const std::string& key) {
    return block.find(key) == nullptr ? std::vector<std::string>() : block.texts(key);
  };
  for (const GridPoint& point : expand_grid(keys, {block}, room_for_scenarios(experiment))) {
    const FileSet files{experiment.file.parent_path() / to_text(point.settings.value("folder")),
                        point.settings, names("order"), names("ignore")};
    ScenarioRecipe recipe;
    block.locate_errors([&] { recipe = file_recipe(files, experiment); });
    FieldList fields = fields_of(point.settings);
    fields.insert(fields.begin(), Field{"generator", std::string(files_generator_name)});
    for (const char* key : {"order", "ignore"}) {
      if (block.find(key) != nullptr) fields.push_back({key, fmt::format("{}", fmt::join(names(key), " "))});
    }
    add_own_scenario(std::move(recipe), std::move(fields), evaluate, experiment);
  }
}

}  // namespace tvnet
