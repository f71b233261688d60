#include "experiments/jobs/study/baseline_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/jobs/study/external/known_data.hpp"
#include "model/methods/method_spec.hpp"
#include "model/priors/options.hpp"

namespace tvnet {
namespace {

/// A column that the baseline lacks stands for the default, so that a new parameter spoils no old baseline.
bool baseline_has(const ResultTable& table, std::size_t line, const Field& field) {
  return table.has(field.key) ? table.holds(line, field.key, field.value) : field.is_default;
}

/// Whether the key says how hard a method works, not what it computes.
bool sets_effort(const Field& field) {
  return field.key == "timeout" || std::ranges::count(sampler_parameters(), field.key, &Parameter::key) > 0;
}

/// The parameters that are columns only of a study that sets them.
const std::vector<Parameter>& optional_columns() {
  static const std::vector<Parameter> all = [] {
    std::vector<Parameter> found = truth_parameters();
    found.push_back({.key = "regulators", .type = ParameterType::text, .listed_if_set = true});
    std::ranges::move(parameters_of_any_method(), std::back_inserter(found));
    for (const Generator& generator : generators())
      std::ranges::copy(generator.parameters, std::back_inserter(found));
    std::erase_if(found, [](const Parameter& parameter) { return !parameter.listed_if_set; });
    return found;
  }();
  return all;
}

}  // namespace

std::optional<std::size_t> baseline_line(const ResultTable& table, const Design& design,
                                         const Design::Row& row) {
  const Design::Method& method = design.methods[row.method];
  std::vector<std::size_t> of_method;
  std::vector<std::size_t> alike;
  std::vector<std::size_t> equal;
  for (std::size_t line = 0; line < table.lines(); ++line) {
    const auto same = [&](const Field& field) { return baseline_has(table, line, field); };
    if (table.text(line, "method") != method.name ||
        !std::ranges::all_of(design.scenarios[row.scenario].fields, same))
      continue;
    of_method.push_back(line);
    if (std::ranges::all_of(method.fields,
                            [&](const Field& field) { return sets_effort(field) || same(field); }))
      alike.push_back(line);
    if (std::ranges::all_of(method.fields, same)) equal.push_back(line);
  }
  if (!equal.empty()) {
    return std::ranges::min(
        equal, {}, [&](std::size_t line) { return parameter_changes(table, line, design, row).size(); });
  }
  if (alike.size() == 1) return alike.front();
  const bool is_alone = std::ranges::count(design.methods, method.name, &Design::Method::name) == 1;
  return is_alone && of_method.size() == 1 ? std::optional(of_method.front()) : std::nullopt;
}

std::vector<std::string> parameter_changes(const ResultTable& table, std::size_t line, const Design& design,
                                           const Design::Row& row) {
  FieldList fields = design.methods[row.method].fields;
  std::ranges::copy(design.scenarios[row.scenario].fields, std::back_inserter(fields));
  for (const Parameter& parameter : optional_columns()) {
    if (find_field(fields, parameter.key) == nullptr && table.has(parameter.key) &&
        table.text(line, parameter.key) != "NA")
      fields.push_back({parameter.key, parameter.fallback, true});
  }
  std::vector<std::string> changes;
  for (const Field& field : fields) {
    if (baseline_has(table, line, field)) continue;
    const std::string before = table.has(field.key) ? table.text(line, field.key) : "NA";
    const std::string now = to_text(field.value);
    changes.push_back(fmt::format("{} was {} and is {}", field.key, before == "NA" ? "not set" : before,
                                  now.empty() ? "not set" : now));
  }
  return changes;
}

std::string describe_line(const ResultTable& table, std::size_t line) {
  std::string text = table.text(line, "method");
  if (table.has("setting") && table.text(line, "setting") != "NA")
    text += " (" + table.text(line, "setting") + ")";
  if (table.has("scenario")) text += " in scenario " + table.text(line, "scenario");
  return fmt::format("{} (line {})", text, table.table().lines[line]);
}

}  // namespace tvnet
