#include "experiments/jobs/study/config/design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "analysis/scoring/metric.hpp"

namespace tvnet {
namespace {

template <typename Entry>
std::vector<std::string> keys_among(const std::vector<Entry>& entries) {
  std::vector<std::string> keys;
  for (const Entry& entry : entries) {
    for (const Field& field : entry.fields) {
      if (std::ranges::count(keys, field.key) == 0) keys.push_back(field.key);
    }
  }
  return keys;
}

Value field_value(const FieldList& fields, std::string_view key) {
  const Field* field = find_field(fields, key);
  return field == nullptr ? Value() : field->value;
}

template <typename Entry>
void drop_unset_among(std::vector<Entry>& entries) {
  std::set<std::string> set_keys;
  for (const Entry& entry : entries) {
    for (const Field& field : entry.fields) {
      if (!field.is_default) set_keys.insert(field.key);
    }
  }
  for (Entry& entry : entries)
    std::erase_if(entry.fields,
                  [&](const Field& field) { return field.listed_if_set && !set_keys.contains(field.key); });
}

}  // namespace

std::vector<std::string> measures(const Design& design) {
  std::vector<std::string> names = design.metrics;
  names.emplace_back(dropout_measure);
  for (const std::string& key : design.chosen) names.push_back(std::string(chosen_prefix) + key);
  return names;
}

bool has_tuned_method(const Design& design) {
  return std::ranges::any_of(design.methods,
                             [](const Design::Method& method) { return !method.candidates.empty(); });
}

const Design::Method& fitted_setting(const Design& design, const Design::Row& row) {
  const Design::Method& method = design.methods[row.method];
  const auto winner = method.winners.find(row.scenario);
  return winner == method.winners.end() ? method : method.candidates.at(winner->second);
}

double stated_rate(const Design& design, int method) {
  return design.methods[method].fdr.value_or(design.fdr.value_or(default_fdr));
}

int scenario_repetitions(const Design& design, int scenario) {
  const int own = design.scenarios[scenario].repetitions;
  return own > 0 ? own : design.repetitions;
}

std::int64_t planned_fits(const Design& design) {
  std::int64_t fits = 0;
  for (const Design::Row& row : design.rows) fits += scenario_repetitions(design, row.scenario);
  return fits;
}

bool wants_intervals(const Design& design, int method) {
  return find_field(design.methods[method].fields, "draws") != nullptr &&
         std::ranges::any_of(design.metrics, [](const std::string& name) {
           const Metric* metric = find_metric(name);
           return metric != nullptr && metric->needs_intervals;
         });
}

FieldList fields_of(const Settings& settings) {
  FieldList fields;
  for (const Parameter& parameter : settings.parameters()) {
    fields.push_back({parameter.key, settings.value(parameter.key), settings.is_default(parameter.key),
                      parameter.listed_if_set});
  }
  return fields;
}

void drop_unset_fields(Design& design) {
  drop_unset_among(design.scenarios);
  drop_unset_among(design.methods);
}

const Field* find_field(const FieldList& fields, std::string_view key) {
  const auto found = std::ranges::find(fields, key, &Field::key);
  return found == fields.end() ? nullptr : &*found;
}

std::vector<std::string> scenario_keys(const Design& design) { return keys_among(design.scenarios); }

std::vector<std::string> method_keys(const Design& design) { return keys_among(design.methods); }

std::vector<std::string> varying_scenario_keys(const Design& design) {
  std::vector<std::string> keys = scenario_keys(design);
  std::erase_if(keys, [&](const std::string& key) {
    const Field* first = nullptr;
    for (const Design::Scenario& scenario : design.scenarios) {
      const Field* field = find_field(scenario.fields, key);
      if (first == nullptr) first = field;
      if (field != nullptr && field->value != first->value) return false;
    }
    return true;
  });
  return keys;
}

Value row_value(const Design& design, const Design::Row& row, std::string_view key) {
  if (key == "scenario") return row.scenario + 1.0;
  if (const Field* field = find_field(design.scenarios[row.scenario].fields, key)) return field->value;
  const Design::Method& method = design.methods[row.method];
  return key == "method" ? Value(method.name) : field_value(method.fields, key);
}

std::vector<int> rows_of_scenario(const Design& design, int scenario) {
  std::vector<int> rows;
  for (const Design::Row& row : design.rows) {
    if (row.scenario == scenario) rows.push_back(static_cast<int>(&row - design.rows.data()));
  }
  return rows;
}

std::string describe(const Design::Method& method) {
  return method.setting.empty() ? method.name : fmt::format("{} ({})", method.name, method.setting);
}

std::string describe(const Design& design, const Design::Row& row) {
  std::string values;
  for (const std::string& key : varying_scenario_keys(design)) {
    const std::string text = to_text(row_value(design, row, key));
    if (!text.empty()) values += fmt::format("{}{}={}", values.empty() ? " (" : ", ", key, text);
  }
  return fmt::format("{} in scenario {}{}{}", describe(design.methods[row.method]), row.scenario + 1, values,
                     values.empty() ? "" : ")");
}

}  // namespace tvnet
