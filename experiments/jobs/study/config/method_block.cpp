#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <iterator>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <variant>
#include <vector>

#include "experiments/io/gene_list.hpp"
#include "experiments/io/lambda_table.hpp"
#include "experiments/jobs/study/config/blocks.hpp"
#include "experiments/jobs/study/config/command_keys.hpp"
#include "experiments/jobs/study/config/design.hpp"
#include "experiments/jobs/study/config/experiment.hpp"
#include "experiments/jobs/study/config/grid.hpp"
#include "experiments/jobs/study/config/section.hpp"
#include "experiments/jobs/study/config/selection.hpp"
#include "experiments/jobs/study/config/toml_tree.hpp"
#include "experiments/jobs/study/external/command_method.hpp"
#include "experiments/jobs/study/external/known_data.hpp"
#include "model/base/error.hpp"
#include "model/base/key.hpp"
#include "model/base/parameter.hpp"
#include "model/base/revision.hpp"
#include "model/data/prepared_data.hpp"
#include "model/data/transform.hpp"
#include "model/methods/method.hpp"
#include "model/methods/method_spec.hpp"
#include "model/methods/pair_lambdas.hpp"
#include "model/priors/options.hpp"
#include "sim/effects.hpp"
#include "sim/generator.hpp"
#include "sim/replicates.hpp"

namespace tvnet {
namespace {

constexpr std::string_view command_kind = "command";
/// The method of `tvnet infer`, with that command's defaults.
constexpr std::string_view infer_kind = "infer";

GridLimit room_for_settings(const Experiment& experiment) {
  return {max_method_settings - experiment.methods.size(),
          fmt::format("a study may have {} method settings at most", max_method_settings)};
}

void note_chosen(const Settings& settings, Design& design) {
  for (const Parameter& parameter : settings.parameters()) {
    const bool chosen = parameter.type == ParameterType::real &&
                        std::holds_alternative<std::string>(settings.value(parameter.key));
    if (chosen && std::ranges::count(design.chosen, parameter.key) == 0)
      design.chosen.push_back(parameter.key);
  }
}

/// Adds what changes a result without changing its random streams.
Key method_id(const MethodRecipe& recipe) {
  const Settings& settings = recipe.spec.settings;
  Key id = recipe.command.code_into(recipe.key);
  for (const auto& table :
       {sampler_parameters(), data_parameters(), {lambda_direction_parameter(), symmetrize_parameter()}})
    id = settings.part(table).hashed_into(id);
  if (!recipe.is_command()) id = recipe.spec.revision_into(id);
  for (const std::string& regulator : recipe.regulators) id = id.with("regulator", regulator);
  for (const std::string& covariate : recipe.covariates) id = id.with("covariate", covariate);
  if (!recipe.replicate.empty()) id = id.with("replicate", recipe.replicate);
  if (recipe.lineages_alone) id = id.with("lineages alone");
  id = with_data_revisions(id, !settings.is_default("transform") || !recipe.covariates.empty(),
                           !settings.is_default("screen") || !recipe.regulators.empty());
  return with_revision(id, "revision of the scoring", current_revisions.scoring);
}

void add_setting(const Section& block, Design::Method method, MethodRecipe recipe, Experiment& experiment) {
  if (block.find("covariates") != nullptr)
    method.fields.push_back({"covariates", fmt::format("{}", fmt::join(block.texts("covariates"), " "))});
  recipe.id = method_id(recipe);
  method.id = recipe.id.hex();
  experiment.design.methods.push_back(std::move(method));
  experiment.methods.push_back(std::move(recipe));
}

/// Sorted. Within bins, `infer` takes out the trend.
std::vector<std::string> read_covariate_names(const Section& block) {
  std::set<std::string> names;
  for (const std::string& name :
       block.find("covariates") == nullptr ? std::vector<std::string>() : block.texts("covariates"))
    names.insert(name);
  if (const TomlNode* kind = block.find("kind"); kind != nullptr && to_text(kind->value) == infer_kind)
    names.insert(exact_time_covariate);
  return {names.begin(), names.end()};
}

void add_command(const Section& block, const std::string& name, Experiment& experiment) {
  const std::vector<Parameter> parameters{timeout_parameter(), symmetrize_parameter(), transform_parameter()};
  block.allow({"name", "label", "kind", "where", "select", "command", "function", "parameters", "covariates"},
              parameters);
  const std::vector<std::string> covariates = read_covariate_names(block);
  const std::string shown = outside_text(block);
  for (const GridPoint& point : expand_grid(parameters, {block}, room_for_settings(experiment))) {
    for (const GridPoint& own : own_parameter_grid(block, {"symmetrize", "transform", "covariates"},
                                                   room_for_settings(experiment))) {
      MethodRecipe recipe{.spec = {nullptr, point.settings}, .covariates = covariates};
      recipe.command =
          read_outside(block, method_files, point.settings.real("timeout"), own.settings, experiment);
      recipe.key = Key().with("kind", command_kind).with("command", recipe.command.stream_key());
      FieldList fields = fields_of(point.settings);
      fields.insert(fields.begin(), {{"kind", std::string(command_kind)}, {"command", shown}});
      std::ranges::move(fields_of(own.settings), std::back_inserter(fields));
      const std::string label =
          point.label + (point.label.empty() || own.label.empty() ? "" : ", ") + own.label;
      add_setting(block, {"", name, label, fields}, std::move(recipe), experiment);
    }
  }
}

void attach_lambda_table(const std::filesystem::path& file, MethodRecipe& recipe, Experiment& experiment) {
  const double common = recipe.spec.common_lambda();
  std::vector<std::string> warnings;
  try {
    recipe.lambda_table = read_lambda_table(file, common, warnings);
  } catch (const InputError& error) {
    throw InputError(fmt::format("lambda_table: {}", error.what()));
  }
  experiment.warnings.insert(warnings.begin(), warnings.end());
  std::map<std::pair<std::string, std::string>, double> by_name;
  for (const LambdaTable::Row& row : recipe.lambda_table.rows)
    by_name[{row.target, row.regulator}] = row.lambda / common;
  // In a two-way table, a row with the common lambda shields its pair from the reverse row.
  const bool all_count = !recipe.spec.settings.is_default("lambda_direction");
  for (const auto& [pair, factor] : by_name) {
    if (factor != 1 || all_count)
      recipe.key =
          recipe.key.with("target", pair.first).with("predictor", pair.second).with("factor", factor);
  }
}

/// The key holds a list of names, or the name of a file that lists them. Sorted.
std::vector<std::string> read_regulators(const Section& block, const std::filesystem::path& folder) {
  const TomlNode* node = block.find("regulators");
  if (node == nullptr) return {};
  std::vector<std::string> names;
  if (node->type == TomlNode::Type::list) {
    names = block.texts("regulators");
  } else {
    const std::filesystem::path file = folder / block.text("regulators");
    try {
      names = read_gene_list(file);
    } catch (const InputError& error) {
      block.refuse("regulators", fmt::format("regulators: {}", error.what()));
    }
  }
  std::ranges::sort(names);
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

void add_kind(const std::string& kind_name, const Section& block, const Section& sampler,
              const std::string& name, Experiment& experiment) {
  const bool infer = kind_name == infer_kind;
  const MethodKind& kind =
      infer ? method_kinds().front() : *std::ranges::find(method_kinds(), kind_name, &MethodKind::name);
  const std::filesystem::path folder = experiment.folder;
  std::vector<Parameter> extra{{.key = "lineages",
                                .type = ParameterType::text,
                                .fallback = std::string("together"),
                                .words = {"together", "alone"},
                                .listed_if_set = true}};
  extra.push_back({.key = "replicate", .type = ParameterType::text, .listed_if_set = true});
  if (kind.samples) extra.insert(extra.begin(), {.key = "lambda_table", .type = ParameterType::text});
  const std::vector<Parameter> own = method_parameters(kind);
  std::vector<Parameter> parameters = infer ? infer_parameters() : own;
  std::ranges::copy(extra, std::back_inserter(parameters));
  block.allow({"name", "label", "kind", "where", "select", "regulators", "covariates"}, parameters);
  const std::vector<std::string> regulators = read_regulators(block, folder);

  for (const GridPoint& point : expand_grid(parameters, {sampler, block}, room_for_settings(experiment))) {
    Settings settings(own);
    for (const auto& [key, value] : infer ? infer_defaults() : Values()) settings.set(key, value);
    for (const Parameter& parameter : own) {
      if (block.find(parameter.key) != nullptr || sampler.find(parameter.key) != nullptr)
        settings.set(parameter.key, point.settings.value(parameter.key));
    }
    MethodRecipe recipe{.spec = {&chosen_method(kind, settings), settings},
                        .regulators = regulators,
                        .covariates = read_covariate_names(block),
                        .replicate = to_text(point.settings.value("replicate")),
                        .lineages_alone = !point.settings.is_default("lineages")};
    if (!recipe.replicate.empty() && !recipe.spec.traits().probabilities)
      block.refuse("replicate",
                   "replicate needs the prior \"switching\"; covariates takes out each replicate's level");
    if (!recipe.replicate.empty() && std::ranges::count(recipe.covariates, recipe.replicate) == 0)
      recipe.covariates.push_back(recipe.replicate);
    if (kind.samples)
      (block.find("draws") == nullptr ? sampler : block).locate_errors([&] {
        check_options(sampler_options(settings));
      });
    block.locate_errors([&] { recipe.spec.check(); });
    recipe.key = recipe.spec.own_settings_into(Key().with("kind", kind.name));
    if (!point.settings.is_default("lambda_table"))
      block.locate_errors(
          [&] { attach_lambda_table(folder / point.settings.text("lambda_table"), recipe, experiment); });

    FieldList fields = fields_of(settings);
    if (infer)
      std::erase_if(fields,
                    [&](const Field& field) { return field.is_default && !point.settings.has(field.key); });
    fields.insert(fields.begin(), Field{"kind", kind_name});
    std::ranges::move(fields_of(point.settings.part(extra)), std::back_inserter(fields));
    if (!regulators.empty()) {
      const Value& file = block.find("regulators")->value;
      fields.push_back({"regulators", std::holds_alternative<std::string>(file)
                                          ? file
                                          : Value(fmt::format("{}", fmt::join(regulators, " ")))});
    }
    note_chosen(settings, experiment.design);
    add_setting(block, {"", name, point.label, fields}, std::move(recipe), experiment);
  }
}

std::string read_method_name(const Section& block) {
  block.require("name");
  std::string name = block.text("name");
  const auto is_control = [](unsigned char byte) { return byte < ' '; };
  if (name.empty() || name.front() == ' ' || name.back() == ' ' || std::ranges::any_of(name, is_control)) {
    block.refuse("name", "name must be one line of text, with no space at either end");
  }
  return name;
}

void check_row(const ScenarioRecipe& scenario, const MethodRecipe& method) {
  for (const MethodRecipe& candidate : method.candidates) check_row(scenario, candidate);
  for (const std::string& name : method.covariates) {
    if (scenario.generator != nullptr && name != batch_covariate && name != total_covariate &&
        name != replicate_covariate && name != exact_time_covariate)
      throw InputError(fmt::format(R"({} names "{}", but simulated data have only "{}", "{}" and "{}")",
                                   name == method.replicate ? "replicate" : "covariates", name,
                                   batch_covariate, replicate_covariate, total_covariate));
  }
  if (method.is_command() || scenario.is_command()) return;
  const OwnData& own = scenario.own;
  const ScenarioShape shape =
      scenario.generator == nullptr
          ? ScenarioShape{.nodes = static_cast<int>(own.nodes.size()), .groups = own.groups}
          : scenario_shape(*scenario.generator, scenario.settings);
  method.spec.check_size(shape.nodes, static_cast<int>(scenario.targets.size()),
                         static_cast<int>(method.regulators.size()), shape.groups, true);
  if (method.lambda_table.rows.empty() && method.regulators.empty()) return;
  std::ignore =
      method.input_for(scenario.generator == nullptr
                           ? own.nodes
                           : simulate(*scenario.generator, scenario.settings, Key()).generator_names());
}

/// Pairs the method settings from `first` on with the scenarios that the block asks for.
void add_rows(const Section& block, int first, Experiment& experiment) {
  Design& design = experiment.design;
  std::vector<std::string> keys = scenario_keys(design);
  keys.emplace_back("scenario");
  const Filter where = block.filter("where", keys);
  const std::size_t before = design.rows.size();
  std::set<int> taken;
  for (const Design::Row& row : design.rows) {
    if (design.methods[row.method].name == design.methods[first].name) taken.insert(row.scenario);
  }
  for (int scenario = 0; scenario < std::ssize(design.scenarios); ++scenario) {
    if (!matches(design, {scenario, first}, where)) continue;
    if (taken.contains(scenario)) {
      block.refuse("name", fmt::format("name is \"{}\" again in scenario {}, but two blocks may share a name "
                                       "only if their where never overlap",
                                       design.methods[first].name, scenario + 1));
    }
    for (int method = first; method < std::ssize(design.methods); ++method) {
      design.rows.push_back({scenario, method});
      if (design.rows.size() > max_rows) {
        block.refuse("name",
                     fmt::format("method \"{}\" makes the grid too large: a study may have {} rows at most",
                                 design.methods[first].name, max_rows));
      }
      block.locate_errors([&] { check_row(experiment.scenarios[scenario], experiment.methods[method]); });
    }
  }
  check_pilots(block, experiment);
  if (design.rows.size() == before) block.refuse("where", "where matches no scenario: " + describe(where));
}

}  // namespace

std::vector<std::string> covariates_of_methods(const Section& top) {
  std::set<std::string> names;
  for (const Section& block : top.blocks("method")) {
    for (const std::string& name : read_covariate_names(block)) names.insert(name);
    if (block.find("replicate") == nullptr) continue;
    for (const std::string& name : block.find("replicate")->type == TomlNode::Type::list
                                       ? block.texts("replicate")
                                       : std::vector{block.text("replicate")}) {
      if (!name.empty()) names.insert(name);
    }
  }
  return {names.begin(), names.end()};
}

void read_methods(const Section& top, Experiment& experiment) {
  warn_of_short_chains(experiment);
  const Section sampler = top.table("sampler");
  sampler.allow({}, sampler_parameters());
  for (const Parameter& parameter : sampler_parameters()) std::ignore = sampler.axis(parameter);

  std::vector<std::string> kinds = kind_parameter().words;
  kinds.emplace_back(infer_kind);
  kinds.emplace_back(command_kind);
  for (const Section& block : top.blocks("method")) {
    const int first = static_cast<int>(experiment.methods.size());
    const std::string name = read_method_name(block);
    const bool is_implied = block.find("kind") == nullptr && names_outside_code(block);
    if (const std::string kind = block.choice("kind", kinds); kind == command_kind || is_implied) {
      add_command(block, name, experiment);
    } else {
      add_kind(kind, block, sampler, name, experiment);
    }
    warn_of_idle_keys(block, std::span(experiment.methods).subspan(first), experiment);
    read_select(top, block, first, experiment);
    add_rows(block, first, experiment);
  }
  std::ranges::sort(experiment.design.rows, {},
                    [](const Design::Row& row) { return std::pair(row.scenario, row.method); });
}

}  // namespace tvnet
