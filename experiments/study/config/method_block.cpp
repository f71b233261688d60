#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "experiments/input/gene_list.hpp"
#include "experiments/study/config/blocks.hpp"
#include "experiments/study/config/command_keys.hpp"
#include "experiments/study/config/grid.hpp"
#include "experiments/study/config/selection.hpp"
#include "model/base/error.hpp"
#include "sim/effects.hpp"
#include "sim/generator.hpp"

namespace tvnet {
namespace {

constexpr std::string_view command_kind = "command";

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
Key with_pipeline_settings(Key key, const Settings& settings) {
  for (const auto& table :
       {sampler_parameters(), data_parameters(), {lambda_direction_parameter(), symmetrize_parameter()}})
    key = settings.part(table).hashed_into(key);
  return key;
}

std::vector<std::string> read_covariate_names(const Section& block) {
  if (block.find("covariates") == nullptr) return {};
  for (const std::string& name : block.texts("covariates")) {
    if (name != batch_covariate) {
      block.refuse("covariates", fmt::format(R"(covariates names "{}", but simulated data have only "{}")",
                                             name, batch_covariate));
    }
  }
  return {std::string(batch_covariate)};
}

void add_command(const Section& block, const std::string& name, Experiment& experiment) {
  const std::vector<Parameter> parameters{timeout_parameter(), symmetrize_parameter(), transform_parameter()};
  block.allow({"name", "kind", "where", "command", "parameters", "covariates"}, parameters);
  const std::vector<std::string> covariates = read_covariate_names(block);
  const std::vector<std::string> arguments = block.texts("command");
  for (const GridPoint& point : expand_grid(parameters, {block}, room_for_settings(experiment))) {
    for (const GridPoint& own : own_parameter_grid(block, {"symmetrize", "transform", "covariates"},
                                                   room_for_settings(experiment))) {
      MethodRecipe recipe{.spec = {nullptr, point.settings}, .covariates = covariates};
      block.locate_errors([&] {
        recipe.command = make_command_method(arguments, point.settings.real("timeout"),
                                             experiment.file.parent_path(), own.settings);
      });
      experiment.warnings.insert(recipe.command.warnings.begin(), recipe.command.warnings.end());
      recipe.key = Key().with("kind", command_kind).with("command", recipe.command.key);
      FieldList fields = fields_of(point.settings);
      fields.insert(fields.begin(), {{"kind", std::string(command_kind)},
                                     {"command", fmt::format("{}", fmt::join(arguments, " "))}});
      std::ranges::move(fields_of(own.settings), std::back_inserter(fields));
      const std::string label =
          point.label + (point.label.empty() || own.label.empty() ? "" : ", ") + own.label;
      Key id = with_pipeline_settings(recipe.key, point.settings);
      for (const std::string& covariate : covariates) id = id.with("covariate", covariate);
      if (!covariates.empty())
        fields.push_back({"covariates", fmt::format("{}", fmt::join(covariates, " "))});
      experiment.design.methods.push_back({id.hex(), name, label, fields});
      experiment.methods.push_back(std::move(recipe));
    }
  }
}

void attach_lambda_table(const std::filesystem::path& file, MethodRecipe& recipe, Experiment& experiment) {
  const double common = recipe.spec.common_lambda();
  LambdaTable& table = recipe.lambda_table;
  try {
    table = read_lambda_table(file, common);
  } catch (const InputError& error) {
    throw InputError(fmt::format("lambda_table: {}", error.what()));
  }
  experiment.warnings.insert(table.warnings.begin(), table.warnings.end());
  std::map<std::pair<std::string, std::string>, double> by_name;
  for (const auto& [pair, lambda] : table.lambdas.entries())
    by_name[{table.genes[pair.first], table.genes[pair.second]}] = lambda / common;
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

void add_kind(const MethodKind& kind, const Section& block, const Section& sampler, const std::string& name,
              Experiment& experiment) {
  const std::filesystem::path folder = experiment.file.parent_path();
  const std::vector<Parameter> own = method_parameters(kind);
  std::vector<Parameter> parameters = own;
  if (kind.samples) parameters.push_back({.key = "lambda_table", .type = ParameterType::text});
  parameters.push_back({.key = "lineages",
                        .type = ParameterType::text,
                        .fallback = std::string("together"),
                        .words = {"together", "alone"},
                        .listed_if_set = true});
  block.allow({"name", "kind", "where", "regulators", "covariates"}, parameters);
  const std::vector<std::string> covariates = read_covariate_names(block);
  const std::vector<std::string> regulators = read_regulators(block, folder);

  for (const GridPoint& point : expand_grid(parameters, {sampler, block}, room_for_settings(experiment))) {
    MethodRecipe recipe{.spec = {&kind, point.settings.part(own)},
                        .regulators = regulators,
                        .covariates = covariates,
                        .lineages_alone = !point.settings.is_default("lineages")};
    if (kind.samples) {
      (block.find("draws") == nullptr ? sampler : block).locate_errors([&] {
        check_options(sampler_options(point.settings));
      });
    }
    block.locate_errors([&] { recipe.spec.check(); });
    recipe.key = recipe.spec.own_settings_into(Key().with("kind", kind.name));
    if (!point.settings.is_default("lambda_table"))
      block.locate_errors(
          [&] { attach_lambda_table(folder / point.settings.text("lambda_table"), recipe, experiment); });

    Key id = recipe.spec.revision_into(with_pipeline_settings(recipe.key, point.settings));
    for (const std::string& regulator : regulators) id = id.with("regulator", regulator);
    for (const std::string& covariate : covariates) id = id.with("covariate", covariate);
    if (recipe.lineages_alone) id = id.with("lineages alone");
    FieldList fields = fields_of(point.settings);
    fields.insert(fields.begin(), Field{"kind", kind.name});
    if (!regulators.empty()) {
      const Value& file = block.find("regulators")->value;
      fields.push_back({"regulators", std::holds_alternative<std::string>(file)
                                          ? file
                                          : Value(fmt::format("{}", fmt::join(regulators, " ")))});
    }
    if (!covariates.empty()) fields.push_back({"covariates", fmt::format("{}", fmt::join(covariates, " "))});
    note_chosen(recipe.spec.settings, experiment.design);
    experiment.design.methods.push_back({id.hex(), name, point.label, fields});
    experiment.methods.push_back(std::move(recipe));
  }
}

std::string read_method_name(const Section& block, const Design& design) {
  block.require("name");
  std::string name = block.text("name");
  const auto is_control = [](unsigned char byte) { return byte < ' '; };
  if (name.empty() || name.front() == ' ' || name.back() == ' ' || std::ranges::any_of(name, is_control)) {
    block.refuse("name", "name must be one line of text, with no space at either end");
  }
  if (std::ranges::count(design.methods, name, &Design::Method::name) > 0) {
    block.refuse("name", fmt::format("name is \"{}\" again, but each [[method]] needs its own", name));
  }
  return name;
}

void check_row(const ScenarioRecipe& scenario, const MethodRecipe& method) {
  if (method.is_command() || scenario.is_command()) return;
  const OwnData& own = scenario.own;
  const ScenarioShape shape =
      scenario.generator == nullptr
          ? ScenarioShape{.nodes = static_cast<int>(own.nodes.size()), .groups = own.groups}
          : scenario_shape(*scenario.generator, scenario.settings);
  method.spec.check_size(shape.nodes, static_cast<int>(scenario.targets.size()),
                         static_cast<int>(method.regulators.size()), shape.groups, true);
  if (method.lambda_table.genes.empty() && method.regulators.empty()) return;
  std::ignore = method.input_for(scenario.generator == nullptr
                                     ? own.nodes
                                     : simulate(*scenario.generator, scenario.settings, Key()).data.names);
}

/// Pairs the method settings from `first` on with the scenarios that the block asks for.
void add_rows(const Section& block, int first, Experiment& experiment) {
  Design& design = experiment.design;
  std::vector<std::string> keys = scenario_keys(design);
  keys.emplace_back("scenario");
  const Filter where = block.filter("where", keys);
  const std::size_t before = design.rows.size();
  for (int scenario = 0; scenario < std::ssize(design.scenarios); ++scenario) {
    if (!matches(design, {scenario, first}, where)) continue;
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
  if (design.rows.size() == before) block.refuse("where", "where matches no scenario: " + describe(where));
}

}  // namespace

void read_methods(const Section& top, Experiment& experiment) {
  const Section sampler = top.table("sampler");
  sampler.allow({}, sampler_parameters());
  for (const Parameter& parameter : sampler_parameters()) std::ignore = sampler.axis(parameter);

  std::vector<std::string> kinds = names_in(method_kinds());
  kinds.emplace_back(command_kind);
  for (const Section& block : top.blocks("method")) {
    const int first = static_cast<int>(experiment.methods.size());
    const std::string name = read_method_name(block, experiment.design);
    const auto kind = std::ranges::find(method_kinds(), block.choice("kind", kinds), &MethodKind::name);
    if (kind == method_kinds().end()) {
      add_command(block, name, experiment);
    } else {
      add_kind(*kind, block, sampler, name, experiment);
    }
    add_rows(block, first, experiment);
  }
  std::ranges::sort(experiment.design.rows, {},
                    [](const Design::Row& row) { return std::pair(row.scenario, row.method); });
}

}  // namespace tvnet
