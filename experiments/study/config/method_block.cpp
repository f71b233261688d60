#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "experiments/study/config/blocks.hpp"
#include "experiments/study/config/grid.hpp"
#include "experiments/study/config/lambda_table.hpp"
#include "experiments/study/config/selection.hpp"
#include "model/base/error.hpp"
#include "model/sampler/posterior.hpp"
#include "sim/generator.hpp"

namespace tvnet {
namespace {

/// The default kind, and the one that [sampler] and a lambda table apply to.
constexpr std::string_view sampling_kind = "two-way";
constexpr std::string_view command_kind = "command";

GridLimit room_for_settings(const Experiment& experiment) {
  return {max_method_settings - experiment.methods.size(),
          fmt::format("a study may have {} method settings at most", max_method_settings)};
}

/// The values that `settings` has for a part of its parameters.
Settings part_of(const Settings& settings, const std::vector<Parameter>& parameters) {
  Settings part(parameters);
  for (const Parameter& parameter : parameters) {
    if (!settings.is_default(parameter.key)) part.set(parameter.key, settings.value(parameter.key));
  }
  return part;
}

void note_chosen(const Settings& settings, Design& design) {
  for (const Parameter& parameter : settings.parameters()) {
    const bool chosen = parameter.type == ParameterType::real &&
                        std::holds_alternative<std::string>(settings.value(parameter.key));
    if (chosen && std::ranges::count(design.chosen, parameter.key) == 0)
      design.chosen.push_back(parameter.key);
  }
}

void add_command(const Section& block, const std::string& name, Experiment& experiment) {
  const std::vector<Parameter> parameters{
      {.key = "timeout", .fallback = CommandMethod().timeout_seconds, .min = 0.001, .max = 1e7}};
  block.allow({"name", "kind", "where", "command"}, parameters);
  const std::vector<std::string> arguments = block.texts("command");
  for (const GridPoint& point : expand_grid(parameters, {block}, room_for_settings(experiment))) {
    MethodRecipe recipe;
    block.locate_errors([&] {
      recipe.command =
          make_command_method(arguments, point.settings.real("timeout"), experiment.file.parent_path());
    });
    recipe.key = Key().with("kind", command_kind).with("command", recipe.command.key);
    const FieldList fields{{"kind", std::string(command_kind)},
                           {"command", fmt::format("{}", fmt::join(arguments, " "))},
                           fields_of(point.settings).front()};
    experiment.design.methods.push_back({recipe.key.hex(), name, point.label, fields});
    experiment.methods.push_back(std::move(recipe));
  }
}

void add_kind(const MethodKind& kind, const Section& block, const Section& sampler, const std::string& name,
              Experiment& experiment) {
  const bool samples = kind.name == sampling_kind;
  std::vector<Parameter> parameters = kind.parameters;
  if (samples) {
    std::ranges::copy(sampler_parameters(), std::back_inserter(parameters));
    parameters.push_back({.key = "lambda_table", .type = ParameterType::text});
  }
  block.allow({"name", "kind", "where"}, parameters);
  for (const GridPoint& point : expand_grid(parameters, {sampler, block}, room_for_settings(experiment))) {
    MethodRecipe recipe{.kind = &kind, .settings = part_of(point.settings, kind.parameters)};
    if (kind.check != nullptr) block.locate_errors([&] { kind.check(recipe.settings); });
    recipe.key = recipe.settings.hashed_into(Key().with("kind", kind.name));
    if (samples && !point.settings.is_default("lambda_table")) {
      block.locate_errors([&] {
        attach_lambda_table(experiment.file.parent_path() / point.settings.text("lambda_table"), recipe,
                            experiment.warnings);
      });
    }
    Key id = recipe.key;
    if (samples) {
      const Settings sweeps = part_of(point.settings, sampler_parameters());
      recipe.sampler = sampler_options(sweeps);
      (block.find("draws") == nullptr ? sampler : block).locate_errors([&] {
        check_options(*recipe.sampler);
      });
      id = sweeps.hashed_into(id);
    }
    FieldList fields = fields_of(point.settings);
    fields.insert(fields.begin(), Field{"kind", kind.name});
    note_chosen(recipe.settings, experiment.design);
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
  const ScenarioShape shape = scenario_shape(*scenario.generator, scenario.settings);
  if (method.kind != nullptr && method.kind->check_size != nullptr) {
    method.kind->check_size(method.settings, shape.nodes, shape.groups.count());
  }
  if (!method.sampler) return;
  check_posterior_size(shape.nodes - 1, shape.groups.count(), *method.sampler);
  if (!method.lambda_table.empty()) {
    lambda_factors(method.lambda_table, simulate(*scenario.generator, scenario.settings, Key()).data.names);
  }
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
  std::erase(kinds, sampling_kind);
  kinds.emplace(kinds.begin(), sampling_kind);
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
