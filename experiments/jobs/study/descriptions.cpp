#include "experiments/jobs/study/descriptions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

#include "experiments/jobs/study/config/experiment.hpp"
#include "experiments/jobs/study/external/outside_function.hpp"
#include "model/data/transform.hpp"
#include "model/methods/method_spec.hpp"
#include "sim/description.hpp"
#include "sim/generator.hpp"
#include "sim/stage.hpp"

namespace tvnet {
namespace {

std::string text_of_field(const FieldList& fields, std::string_view key) {
  const Field* field = find_field(fields, key);
  return field == nullptr ? "" : to_text(field->value);
}

Settings settings_from(const std::vector<Parameter>& parameters, const FieldList& fields) {
  Settings settings(parameters);
  for (const Parameter& parameter : parameters) {
    const Field* field = find_field(fields, parameter.key);
    if (field != nullptr && is_allowed(parameter, field->value)) settings.set(parameter.key, field->value);
  }
  return settings;
}

/// So that a sentence can name a key that the tables leave out at its default.
void add_defaults(const Settings& settings, FieldList& fields) {
  for (const Field& field : fields_of(settings)) {
    if (find_field(fields, field.key) == nullptr) fields.push_back(field);
  }
}

void describe_own_data(const FieldList& fields, Description& text) {
  if (text_of_field(fields, "generator") == command_generator_name) {
    text.say(fmt::format("Each data set and its network came from the {} `{{generator_command}}`.",
                         outside_noun(text_of_field(fields, "generator_command"))));
  } else {
    text.say(text_of_field(fields, "folder").empty()
                 ? "The data were read from `{data}`, and their network from `{truth}`."
                 : "The data were read from `{data}` in `{folder}`, and their network from `{truth}`.");
  }
  if (!text_of_field(fields, "bins").empty())
    text.say("The samples were cut by their times into {bins} bins.");
  // The estimands tell of these.
  text.tells({"over_time", "candidate_pairs"});
}

}  // namespace

Described described_scenario(const Design& design, int scenario) {
  Described entry{design.scenarios[scenario].fields, {}, scenario + 1};
  const auto generator =
      std::ranges::find(generators(), text_of_field(entry.fields, "generator"), &Generator::name);
  if (generator == generators().end()) {
    describe_own_data(entry.fields, entry.text);
    // A parameter of a user's command may have the name of a key of the stage.
    if (text_of_field(entry.fields, "generator") == files_generator_name) {
      const Settings stage = settings_from(stage_parameters(), entry.fields);
      describe_stage(stage, entry.text);
      add_defaults(stage, entry.fields);
    }
  } else {
    const Settings settings = settings_from(generator->parameters, entry.fields);
    entry.text = describe_scenario(*generator, settings);
    add_defaults(settings, entry.fields);
  }
  if (generator != generators().end() && find_field(entry.fields, "like") != nullptr) {
    entry.text.say(
        "A Gaussian copula turned these values into negative binomial counts, with the levels, dispersions "
        "and "
        "depths of `{like}`.");
  }
  entry.text.tells({"generator", "targets"});
  return entry;
}

Described described_method(const FieldList& fields) {
  Described entry{fields, {}};
  const std::string name = text_of_field(fields, "kind");
  MethodSpec spec;
  if (name == "command") {
    spec.settings = settings_from({symmetrize_parameter(), transform_parameter()}, fields);
  } else {
    const auto named = std::ranges::find(method_kinds(), name, &MethodKind::name);
    const MethodKind& kind = named == method_kinds().end() ? method_kinds().front() : *named;
    spec.settings = settings_from(method_parameters(kind), fields);
    spec.kind = &chosen_method(kind, spec.settings);
  }
  Description& text = entry.text = spec.description();
  add_defaults(spec.settings, entry.fields);
  if (spec.kind == nullptr)
    text.sentences.insert(text.sentences.begin(),
                          fmt::format("The {} `{{command}}` was run on each data set.",
                                      outside_noun(text_of_field(fields, "command"))));
  if (find_field(fields, "covariates") != nullptr)
    text.say("The covariates `{covariates}` were taken out of every node.");
  if (spec.kind != nullptr && !text_of_field(fields, "replicate").empty())
    text.say(
        "Calls were about the population of the replicates in `{replicate}`, whose spread was learnt over "
        "all pairs.");
  if (spec.kind != nullptr && find_field(fields, "regulators") != nullptr)
    text.say("Only the regulators `{regulators}` could be predictors.");
  const bool has_table = spec.kind != nullptr && !text_of_field(fields, "lambda_table").empty();
  if (has_table) {
    text.say("The table `{lambda_table}` gave some pairs a λ of their own.");
    std::erase(text.idle_keys, "lambda");
  }
  if (spec.kind != nullptr) text.idle_unless(has_table, {"lambda_direction"});
  text.tells({"kind"});
  return entry;
}

}  // namespace tvnet
