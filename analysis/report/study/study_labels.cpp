#include "analysis/report/study/study_labels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "analysis/scoring/metric.hpp"

namespace tvnet {
namespace {

std::vector<std::string> differing_keys(const std::vector<const ReportEntries*>& lists) {
  std::vector<std::string> keys = entry_keys(lists);
  std::erase_if(keys, [&](const std::string& key) {
    return std::ranges::all_of(lists, [&](const ReportEntries* list) {
      return entry_value(*list, key) == entry_value(*lists.front(), key);
    });
  });
  return keys;
}

std::string with_settings(std::string label, const ReportEntries& entries,
                          const std::vector<std::string>& keys, std::string_view left_out) {
  for (const std::string& key : keys) {
    const std::string value = to_text(entry_value(entries, key));
    if (key == left_out || value.empty()) continue;
    if (!label.empty()) label += ", ";
    label += key == "dropout_omega" && value == "inf" ? "no dropout" : key_label(key) + " = " + value;
  }
  return label;
}

}  // namespace

const Value& entry_value(const ReportEntries& entries, std::string_view key) {
  static const Value not_set;
  const auto found = std::ranges::find(entries, key, &StudyReport::Entry::key);
  return found == entries.end() ? not_set : found->value;
}

std::vector<std::string> entry_keys(const std::vector<const ReportEntries*>& lists) {
  std::vector<std::string> keys;
  for (const ReportEntries* list : lists) {
    for (const auto& entry : *list) {
      if (std::ranges::find(keys, entry.key) == keys.end()) keys.push_back(entry.key);
    }
  }
  return keys;
}

std::string key_label(std::string_view key) {
  static const std::map<std::string_view, std::string> notation{{"lambda", "λ"},
                                                                {"rho", "ρ"},
                                                                {"dropout_omega", "ω"},
                                                                {"nodes_per_type", "p′"},
                                                                {"noise_sd", "noise SD"}};
  if (const auto found = notation.find(key); found != notation.end()) return found->second;
  std::string label(key);
  std::ranges::replace(label, '_', ' ');
  return label;
}

std::string metric_label(const std::string& name) {
  const Metric* metric = find_metric(name);
  return metric == nullptr ? name : metric->label;
}

StudyReport::Metric row_metric(const StudyReport::Row& row, const std::string& name) {
  const auto found = std::ranges::find(row.metrics, name, &StudyReport::Metric::name);
  return found == row.metrics.end() ? StudyReport::Metric{name} : *found;
}

std::string mean_and_error(const StudyReport::Metric& metric) {
  return estimate_text(metric.mean, metric.mcse, metric.mcse < least_spread ? metric.interval : Interval());
}

double merit(const StudyReport::Metric& metric) {
  const Metric* known = find_metric(metric.name);
  if (known == nullptr) return StudyReport::unknown;
  if (known->better != Better::neither) return known->better == Better::higher ? metric.mean : -metric.mean;
  return -std::abs(metric.mean - (known->needs_intervals ? interval_level : 0));
}

StudyLabels::StudyLabels(const StudyReport& report) : report_(&report) {
  std::vector<const ReportEntries*> scenarios;
  scenarios.reserve(report.scenarios.size());
  for (const auto& scenario : report.scenarios) scenarios.push_back(&scenario.parameters);
  scenario_keys_ = differing_keys(scenarios);

  std::map<std::string, std::vector<const ReportEntries*>> settings;
  for (const auto& method : report.methods) settings[method.name].push_back(&method.parameters);
  std::map<std::string, std::vector<std::string>> keys;
  for (const auto& [name, lists] : settings) {
    keys[name] = differing_keys(lists);
    if (std::ranges::count(keys[name], "lambda") > 0) lambda_varies_ = true;
  }
  for (const auto& method : report.methods) method_keys_.push_back(keys[method.name]);
}

std::string StudyLabels::scenario(int scenario, std::string_view left_out) const {
  return with_settings("", report_->scenarios.at(scenario).parameters, scenario_keys_, left_out);
}

std::string StudyLabels::method(int method, std::string_view left_out) const {
  const auto& setting = report_->methods.at(method);
  std::vector<std::string> keys = method_keys_[method];
  if (lambda_varies_ && std::ranges::count(keys, "lambda") == 0) keys.insert(keys.begin(), "lambda");
  return with_settings(setting.name, setting.parameters, keys, left_out);
}

Series StudyLabels::series(int method, Mark mark, std::string_view left_out) const {
  const StudyReport::Method& own = report_->methods.at(method);
  std::vector<const ReportEntries*> siblings;
  std::set<std::string> earlier_names;
  for (const auto& other : report_->methods) {
    if (other.name == own.name) siblings.push_back(&other.parameters);
    if (siblings.empty()) earlier_names.insert(other.name);
  }
  std::vector<std::string> keys = method_keys_[method];
  std::erase(keys, left_out);

  std::string shaded;
  std::set<Value> levels;
  for (const std::string& key : keys) {
    std::set<Value> values;
    for (const ReportEntries* sibling : siblings) values.insert(entry_value(*sibling, key));
    if (values.size() <= levels.size() || !std::holds_alternative<double>(*values.begin())) continue;
    levels = values;
    shaded = key;
  }
  std::vector<std::string> variants;
  for (const ReportEntries* sibling : siblings) {
    const std::string rest = with_settings("", *sibling, keys, shaded);
    if (std::ranges::count(variants, rest) == 0) variants.push_back(rest);
  }
  const auto variant = std::ranges::find(variants, with_settings("", own.parameters, keys, shaded));
  return {
      .label = this->method(method, left_out),
      .mark = mark,
      .style = static_cast<int>(earlier_names.size()),
      .shade = ordered_shade(std::distance(levels.begin(), levels.find(entry_value(own.parameters, shaded))),
                             std::ssize(levels)),
      .variant = static_cast<int>(variant - variants.begin())};
}

}  // namespace tvnet
