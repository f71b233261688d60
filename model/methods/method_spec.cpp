#include "model/methods/method_spec.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <iterator>
#include <string>

#include "model/base/error.hpp"
#include "model/base/key.hpp"
#include "model/base/parameter.hpp"
#include "model/base/revision.hpp"
#include "model/data/prepared_data.hpp"
#include "model/data/time_groups.hpp"
#include "model/methods/estimate.hpp"
#include "model/priors/options.hpp"

namespace tvnet {

Parameter kind_parameter() {
  Parameter kind{.key = "kind",
                 .type = ParameterType::text,
                 .fallback = method_kinds().front().name,
                 .help = "the model, or a baseline"};
  for (const MethodKind& entry : method_kinds()) {
    if (entry.prior.empty()) kind.words.push_back(entry.name);
  }
  return kind;
}

const Parameter& symmetrize_parameter() {
  static const Parameter symmetrize{.key = "symmetrize",
                                    .type = ParameterType::text,
                                    .fallback = symmetrize_names.front(),
                                    .words = symmetrize_names,
                                    .help = "how the two regressions of a pair become one answer",
                                    .listed_if_set = true};
  return symmetrize;
}

const Parameter& lambda_direction_parameter() {
  static const Parameter direction{
      .key = "lambda_direction",
      .type = ParameterType::text,
      .fallback = std::string("one-way"),
      .words = {"one-way", "two-way"},
      .help = "whether a row of the lambda table also holds for the reverse pair",
      .listed_if_set = true};
  return direction;
}

std::vector<Parameter> method_parameters(const MethodKind& kind) {
  std::vector<Parameter> parameters = kind.parameters;
  if (kind.samples) {
    std::ranges::copy(sampler_parameters(), std::back_inserter(parameters));
    parameters.push_back(lambda_direction_parameter());
  }
  std::ranges::copy(data_parameters(), std::back_inserter(parameters));
  parameters.push_back(symmetrize_parameter());
  return parameters;
}

std::vector<Parameter> parameters_of_any_method() {
  std::vector<Parameter> parameters{kind_parameter()};
  for (const MethodKind& kind : method_kinds())
    std::ranges::move(method_parameters(kind), std::back_inserter(parameters));
  return parameters;
}

std::vector<Parameter> infer_parameters() {
  std::vector<Parameter> parameters = method_parameters(method_kinds().front());
  std::erase_if(parameters, [](const Parameter& parameter) {
    return parameter.key != "uneven_time" &&
           std::ranges::count(model_parameters(), parameter.key, &Parameter::key) > 0;
  });
  return parameters;
}

Description MethodSpec::description() const {
  Description text;
  if (kind != nullptr) {
    text.idle_keys = traits().idle_keys;
    kind->describe(settings, text);
    if (!settings.flag("standardize")) text.say("The nodes were not standardised.");
    if (settings.number("screen"))
      text.say("Screening by correlation kept {screen} predictors for each target.");
    if (to_text(settings.value("screen")) == "auto")
      text.say(
          "Screening by correlation kept at most the default number of predictors for each target (`screen = "
          "auto`).");
    if (settings.number("remove_factors"))
      text.say("The strongest hidden factors, {remove_factors} in number, were estimated and taken out.");
    if (to_text(settings.value("remove_factors")) == "auto")
      text.say(
          "Hidden factors that acted on many nodes were estimated and taken out (`remove_factors = auto`).");
    text.idle_unless(traits().probabilities, {"as_measured"});
    text.tells({"screen"});
    text.idle_unless(!settings.is_default("screen"), {"screen_score"});
  }
  const std::string& transform = settings.text("transform");
  if (transform == "auto")
    text.say("The data were first transformed as their kind of values suggested (`transform = auto`).");
  if (transform != "auto" && transform != "none")
    text.say("The data first went through the transform `{transform}`.");
  if (!settings.is_default("symmetrize"))
    text.say("A pair's two directions were joined by the rule `{symmetrize}`.");
  text.tells({"standardize", "transform"});
  return text;
}

double MethodSpec::common_lambda() const {
  if (!kind->samples) throw InputError(fmt::format("the kind \"{}\" takes no lambda table", kind->name));
  return model_options(settings).lambda;
}

void MethodSpec::check() const {
  if (kind->check != nullptr) kind->check(settings);
  if (kind->samples) check_options(sampler_options(settings));
}

void MethodSpec::check_size(int genes, int targets, int regulators, const TimeGroups& groups,
                            bool held_whole) const {
  const int predictors = predictors_per_target(settings, traits().screening, genes, regulators, groups);
  constexpr double max_entries = 2.5e8;  // a gigabyte in each column
  if (held_whole && 1.0 * targets * predictors * groups.count() > max_entries) {
    throw InputError(
        fmt::format("screen leaves {} predictors for each of {} targets at {} times, but their product may "
                    "be {:.0f} at most",
                    predictors, targets, groups.count(), max_entries));
  }
  if (kind->check_size == nullptr) return;
  kind->check_size(
      settings, {genes, groups.count(), targets, predictors, !settings.is_default("screen") || regulators > 0,
                 groups.sizes.empty() ? 0 : std::ranges::max(groups.sizes)});
}

Key MethodSpec::revision_into(const Key& key) const {
  return with_revision(key, "revision", traits().revision);
}

MethodSpec make_method_spec(const Values& given, const Values& defaults) {
  const Parameter choice = kind_parameter();
  Settings chosen({&choice, 1});
  if (const auto kind = given.find(choice.key); kind != given.end()) chosen.set(choice.key, kind->second);
  const MethodKind& kind = *std::ranges::find(method_kinds(), chosen.text(choice.key), &MethodKind::name);

  MethodSpec spec{&kind, Settings(method_parameters(kind))};
  for (const auto& [key, value] : defaults) {
    if (spec.settings.has(key)) spec.settings.set(key, value);
  }
  for (const auto& [key, value] : given) {
    if (key == choice.key) continue;
    if (!spec.settings.has(key))
      throw InputError(fmt::format(R"(there is no parameter "{}" for the kind "{}")", key, kind.name));
    spec.settings.set(key, value);
  }
  spec.kind = &chosen_method(kind, spec.settings);
  spec.check();
  return spec;
}

const Values& fit_defaults() {
  static const Values defaults{{"burn_in", 1.0 * SamplerOptions().burn_in},
                               {"draws", 1.0 * SamplerOptions().draws},
                               {"screen", std::string("auto")},
                               {"lambda_direction", std::string("two-way")}};
  return defaults;
}

const Values& infer_defaults() {
  static const Values defaults = [] {
    Values values{{"prior", std::string("switching")},
                  {"burn_in", 60.0},
                  {"draws", 200.0},
                  {"transform", std::string("auto")}};
    values.insert(fit_defaults().begin(), fit_defaults().end());
    return values;
  }();
  return defaults;
}

Key fit_streams(std::int64_t seed, const MethodSpec& spec) {
  const Key key = Key().with("seed", seed);
  return spec.own_settings_into(
      spec.kind->name == method_kinds().front().name ? key : key.with("kind", spec.kind->name));
}

}  // namespace tvnet
