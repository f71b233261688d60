#include "experiments/jobs/study/config/design_json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include <iterator>
#include "experiments/engine/files/manifest.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

using Json = nlohmann::ordered_json;

/// Format 2 adds `target_mcse`, a scenario's `repetitions` and an expectation's `errors`.
/// Format 3 adds `paired`, an expectation's `readings`, a figure's `where`, measured `x`, `versus` and
/// `panels`, `stopping`, `own_metrics`, `rate_key`, and a method's `candidates`, `winners` and `fdr`.
constexpr int design_format = 3;

/// The oldest that holds the design, so that a study's fingerprint stays what it was.
int format_needed(const Design& design) {
  if (!design.target_mcse.empty() && !design.stops_on_bare_error) return 3;
  const auto has_readings = [](const Expectation& it) { return !it.readings.empty(); };
  const auto selects = [&](const Design::Illustration& it) {
    const Field* x = find_field(it.fields, "x");
    if (x != nullptr &&
        (to_text(x->value) == "factor" || std::ranges::count(measures(design), to_text(x->value)) > 0))
      return true;
    return !it.where.empty() || !it.versus.empty() || !it.panels.empty();
  };
  if (design.paired || has_tuned_method(design) || !design.own_metrics.empty() || !design.rate_key.empty() ||
      std::ranges::any_of(design.expectations, has_readings) ||
      std::ranges::any_of(design.illustrations, selects))
    return 3;
  const bool is_plain =
      design.target_mcse.empty() &&
      std::ranges::none_of(design.scenarios, [](const Design::Scenario& it) { return it.repetitions > 0; }) &&
      std::ranges::none_of(design.expectations, [](const Expectation& it) { return it.errors > 0; });
  return is_plain ? 1 : 2;
}

Value value_from_json(const Json& json) {
  if (json.is_null()) return {};
  if (json.is_boolean()) return json.get<bool>();
  if (json.is_number()) return json.get<double>();
  if (json.is_array()) return json.get<std::vector<double>>();
  const auto text = json.get<std::string>();
  return text == "inf" || text == "-inf" ? Value(std::stod(text)) : Value(text);
}

Json with_fields(Json entry, const FieldList& fields) {
  entry["parameters"] = Json::object();
  entry["not_default"] = Json::array();
  for (const Field& field : fields) {
    entry["parameters"][field.key] = value_to_json(field.value);
    if (!field.is_default) entry["not_default"].push_back(field.key);
  }
  return entry;
}

FieldList fields_from_json(const Json& entry) {
  const auto changed = entry.at("not_default").get<std::vector<std::string>>();
  FieldList fields;
  for (const auto& [key, value] : entry.at("parameters").items()) {
    fields.push_back({key, value_from_json(value), std::ranges::count(changed, key) == 0});
  }
  return fields;
}

Json setting_to_json(const Design::Method& method) {
  Json json =
      with_fields({{"id", method.id}, {"name", method.name}, {"setting", method.setting}}, method.fields);
  if (method.fdr) json["fdr"] = *method.fdr;
  return json;
}

Design::Method setting_from_json(const Json& json) {
  Design::Method method{json.at("id"), json.at("name"), json.at("setting"), fields_from_json(json)};
  if (json.contains("fdr")) method.fdr = json.at("fdr").get<double>();
  return method;
}

/// `winners` lists pairs of a scenario and a candidate, each counted from 1.
Json method_to_json(const Design::Method& method) {
  Json json = setting_to_json(method);
  for (const Design::Method& candidate : method.candidates)
    json["candidates"].push_back(setting_to_json(candidate));
  for (const auto& [scenario, winner] : method.winners) json["winners"].push_back({scenario + 1, winner + 1});
  return json;
}

Design::Method method_from_json(const Json& json) {
  Design::Method method = setting_from_json(json);
  std::ranges::transform(json.value("candidates", Json::array()), std::back_inserter(method.candidates),
                         setting_from_json);
  for (const Json& pair : json.value("winners", Json::array()))
    method.winners[pair.at(0).get<int>() - 1] = pair.at(1).get<int>() - 1;
  return method;
}

Json filter_to_json(const Filter& filter) {
  Json json = Json::object();
  for (const Condition& condition : filter) {
    for (const Value& value : condition.any_of) json[condition.key].push_back(value_to_json(value));
  }
  return json;
}

Filter filter_from_json(const Json& json) {
  Filter filter;
  for (const auto& [key, values] : json.items()) {
    filter.push_back({key, {}});
    for (const Json& value : values) filter.back().any_of.push_back(value_from_json(value));
  }
  return filter;
}

Json expectation_to_json(const Expectation& expectation) {
  Json json{{"claim", expectation.claim},
            {"where", filter_to_json(expectation.where)},
            {"versus", filter_to_json(expectation.versus)},
            {"metric", expectation.metric},
            {"min", value_to_json(expectation.min)},
            {"max", value_to_json(expectation.max)},
            {"best", expectation.best},
            {"known_to_fail", expectation.known_to_fail}};
  if (expectation.errors > 0) json["errors"] = expectation.errors;
  if (!expectation.readings.empty()) json["readings"] = expectation.readings;
  return json;
}

Expectation expectation_from_json(const Json& json) {
  return {.claim = json.at("claim"),
          .where = filter_from_json(json.at("where")),
          .versus = filter_from_json(json.at("versus")),
          .metric = json.at("metric"),
          .min = std::get<double>(value_from_json(json.at("min"))),
          .max = std::get<double>(value_from_json(json.at("max"))),
          .best = json.at("best"),
          .known_to_fail = json.at("known_to_fail"),
          .errors = json.value("errors", 0.0),
          .readings = json.value("readings", std::vector<std::string>())};
}

Json illustration_to_json(const Design::Illustration& figure) {
  Json json = with_fields({{"kind", figure.kind}}, figure.fields);
  if (!figure.where.empty()) json["where"] = filter_to_json(figure.where);
  if (!figure.look.empty()) json["look"] = with_fields(Json::object(), figure.look);
  if (!figure.versus.empty()) json["versus"] = filter_to_json(figure.versus);
  for (const Design::Panel& panel : figure.panels)
    json["panels"].push_back({{"title", panel.title}, {"where", filter_to_json(panel.where)}});
  return json;
}

Design::Illustration illustration_from_json(const Json& json) {
  Design::Illustration figure{json.at("kind"), fields_from_json(json),
                              filter_from_json(json.value("versus", Json::object()))};
  for (const Json& panel : json.value("panels", Json::array()))
    figure.panels.push_back({panel.at("title"), filter_from_json(panel.at("where"))});
  figure.where = filter_from_json(json.value("where", Json::object()));
  if (json.contains("look")) figure.look = fields_from_json(json.at("look"));
  return figure;
}

Json table_to_json(const Design::Table& table) {
  Json json{{"name", table.name}, {"where", filter_to_json(table.where)}, {"metrics", table.metrics}};
  if (table.digits) json["digits"] = *table.digits;
  return json;
}

Design::Table table_from_json(const Json& json) {
  return {json.at("name"), filter_from_json(json.at("where")), json.at("metrics"),
          json.contains("digits") ? std::optional(json.at("digits").get<int>()) : std::nullopt};
}

template <typename Entry>
void add_labels(const std::vector<Entry>& entries, Json& list) {
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (!entries[i].label.empty()) list[i]["label"] = entries[i].label;
  }
}

Design unpack_design(const Json& json) {
  if (json.at("format").get<int>() > design_format) throw std::runtime_error("they come from a newer tvnet");
  Design design;
  json.at("name").get_to(design.name);
  json.at("title").get_to(design.title);
  json.at("description").get_to(design.description);
  json.at("seed").get_to(design.seed);
  json.at("repetitions").get_to(design.repetitions);
  if (json.contains("target_mcse")) json.at("target_mcse").get_to(design.target_mcse);
  design.stops_on_bare_error = json.contains("target_mcse") && !json.contains("stopping");
  json.at("metrics").get_to(design.metrics);
  json.at("chosen").get_to(design.chosen);
  if (json.contains("fdr")) design.fdr = json.at("fdr").get<double>();
  if (json.contains("max_fpr")) design.max_fpr = json.at("max_fpr").get<double>();
  design.paired = json.value("paired", false);
  design.rate_key = json.value("rate_key", "");
  for (const Json& entry : json.value("own_metrics", Json::array()))
    design.own_metrics.push_back(
        {entry.at("id"), entry.at("name"), entry.at("code"), entry.at("better") == "lower"});
  for (const Json& entry : json.at("methods")) design.methods.push_back(method_from_json(entry));
  for (const Json& entry : json.at("scenarios")) {
    for (const int method : entry.at("methods").get<std::vector<int>>()) {
      if (method < 1 || method > std::ssize(design.methods)) throw std::runtime_error("a method is missing");
      design.rows.push_back({static_cast<int>(design.scenarios.size()), method - 1});
    }
    design.scenarios.push_back({entry.at("id"), fields_from_json(entry), entry.value("repetitions", 0)});
    if (entry.contains("files")) entry.at("files").get_to(design.scenarios.back().files);
  }
  for (const Json& entry : json.at("expectations"))
    design.expectations.push_back(expectation_from_json(entry));
  for (const Json& entry : json.at("figures")) {
    design.illustrations.push_back(illustration_from_json(entry));
  }
  for (const Json& entry : json.value("tables", Json::array()))
    design.tables.push_back(table_from_json(entry));
  for (std::size_t i = 0; i < design.scenarios.size(); ++i)
    design.scenarios[i].label = json.at("scenarios")[i].value("label", "");
  for (std::size_t i = 0; i < design.methods.size(); ++i)
    design.methods[i].label = json.at("methods")[i].value("label", "");
  return design;
}

}  // namespace

Json design_to_json(const Design& design) {
  Json json{{"format", format_needed(design)},   {"name", design.name}, {"title", design.title},
            {"description", design.description}, {"seed", design.seed}, {"repetitions", design.repetitions}};
  if (!design.target_mcse.empty()) json["target_mcse"] = design.target_mcse;
  if (!design.target_mcse.empty() && !design.stops_on_bare_error) json["stopping"] = "interval";
  json["metrics"] = design.metrics;
  json["chosen"] = design.chosen;
  if (design.fdr) json["fdr"] = *design.fdr;
  if (design.max_fpr) json["max_fpr"] = *design.max_fpr;
  if (design.paired) json["paired"] = true;
  if (!design.rate_key.empty()) json["rate_key"] = design.rate_key;
  for (const auto& [id, name, code, lower_is_better] : design.own_metrics) {
    json["own_metrics"].push_back(
        {{"id", id}, {"name", name}, {"code", code}, {"better", lower_is_better ? "lower" : "higher"}});
  }
  for (const char* list : {"scenarios", "methods", "expectations", "figures"}) json[list] = Json::array();
  for (const Design::Scenario& scenario : design.scenarios) {
    json["scenarios"].push_back(
        with_fields({{"id", scenario.id}, {"methods", Json::array()}}, scenario.fields));
    if (scenario.repetitions > 0) json["scenarios"].back()["repetitions"] = scenario.repetitions;
    if (!scenario.files.empty()) json["scenarios"].back()["files"] = scenario.files;
  }
  for (const Design::Row& row : design.rows)
    json["scenarios"][row.scenario]["methods"].push_back(row.method + 1);
  for (const Design::Method& method : design.methods) json["methods"].push_back(method_to_json(method));
  for (const Expectation& expectation : design.expectations) {
    json["expectations"].push_back(expectation_to_json(expectation));
  }
  for (const Design::Illustration& figure : design.illustrations) {
    json["figures"].push_back(illustration_to_json(figure));
  }
  for (const Design::Table& table : design.tables) json["tables"].push_back(table_to_json(table));
  add_labels(design.scenarios, json["scenarios"]);
  add_labels(design.methods, json["methods"]);
  return json;
}

Design design_from_json(const Json& json) {
  try {
    return unpack_design(json);
  } catch (const std::exception& error) {
    throw InputError(fmt::format("the study's stored settings cannot be read: {}", error.what()));
  }
}

}  // namespace tvnet
