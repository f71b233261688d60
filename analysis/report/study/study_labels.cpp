#include "analysis/report/study/study_labels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "analysis/scoring/metric.hpp"

namespace tvnet {
namespace {

constexpr std::string_view chosen_start = "chosen_";

std::vector<std::string> differing_keys(const std::vector<const ReportEntries*>& lists) {
  std::vector<std::string> keys = entry_keys(lists);
  std::erase_if(keys, [&](const std::string& key) {
    return std::ranges::all_of(lists, [&](const ReportEntries* list) {
      return entry_value(*list, key) == entry_value(*lists.front(), key);
    });
  });
  return keys;
}

Keys without(Keys keys, const Keys& left_out) {
  std::erase_if(keys, [&](const std::string& key) { return std::ranges::count(left_out, key) > 0; });
  return keys;
}

Keys departures(const ReportEntries& entries, const ReportEntries& baseline) {
  Keys keys;
  for (const auto& [key, value, has_effect] : baseline) {
    if (entry_value(entries, key) != value) keys.push_back(key);
  }
  return keys;
}

/// An error never reads as 0, which would claim that the mean is exact.
std::string rounded_estimate(const StudyReport::Metric& metric, int decimals) {
  std::string text = fmt::format("{:.{}f}", metric.mean, decimals);
  if (metric.mcse >= least_spread)
    return text + fmt::format(" ± {:.{}f}", std::max(metric.mcse, std::pow(10, -decimals)), decimals);
  if (!(metric.interval.lower < metric.interval.upper)) return text;
  return text +
         fmt::format(" ± 0 [{0:.{2}f}, {1:.{2}f}]", metric.interval.lower, metric.interval.upper, decimals);
}

bool holds_number(const Value& value) { return std::holds_alternative<double>(value); }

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

std::string value_label(const Value& value) {
  if (value == Value()) return "default";
  const auto* list = std::get_if<std::vector<double>>(&value);
  if (list == nullptr || list->size() < 3 || std::ranges::count(*list, list->front()) < std::ssize(*list))
    return to_text(value);
  return fmt::format("{} × {}", list->size(), to_text(list->front()));
}

std::string joined_labels(const std::string& first, const std::string& second) {
  return first + (first.empty() || second.empty() ? "" : ", ") + second;
}

std::string settings_text(const ReportEntries& entries, const Keys& keys) {
  std::string text;
  for (const std::string& key : keys) {
    const Value& value = entry_value(entries, key);
    if (to_text(value).empty()) continue;
    text = joined_labels(text, key == "dropout_omega" && to_text(value) == "inf"
                                   ? "no dropout"
                                   : key_label(key) + " = " + value_label(value));
  }
  return text;
}

std::string metric_label(const std::string& name) {
  if (name.starts_with(chosen_start)) return "Chosen " + key_label(name.substr(chosen_start.size()));
  const Metric* metric = find_metric(name);
  return metric == nullptr ? name : metric->label;
}

StudyReport::Metric row_metric(const StudyReport::Row& row, const std::string& name) {
  const auto found = std::ranges::find(row.metrics, name, &StudyReport::Metric::name);
  return found == row.metrics.end() ? StudyReport::Metric{name} : *found;
}

std::string mean_and_error(const StudyReport::Metric& metric) {
  if (metric.name.starts_with(chosen_start) && metric.mcse == 0) return fmt::format("{:.6g}", metric.mean);
  if (metric.decimals && !std::isnan(metric.mean)) return rounded_estimate(metric, *metric.decimals);
  return estimate_text(metric.mean, metric.mcse, metric.mcse < least_spread ? metric.interval : Interval());
}

double merit(const StudyReport::Metric& metric) {
  const Metric* known = find_metric(metric.name);
  if (known != nullptr) return merit(*known, metric.mean);
  if (metric.better == Better::neither) return StudyReport::unknown;
  return metric.better == Better::higher ? metric.mean : -metric.mean;
}

StudyLabels::StudyLabels(const StudyReport& report) : report_(&report) {
  std::vector<const ReportEntries*> scenarios;
  std::map<std::string, std::vector<const ReportEntries*>> by_label;
  for (const auto& scenario : report.scenarios) {
    scenarios.push_back(&scenario.parameters);
    if (!scenario.label.empty()) by_label[scenario.label].push_back(&scenario.parameters);
  }
  scenario_keys_ = differing_keys(scenarios);
  for (const auto& [label, lists] : by_label) label_keys_[label] = differing_keys(lists);
  find_baseline();

  std::map<std::string, int> places;
  for (const auto& method : report.methods) {
    const auto [place, is_new] = places.emplace(method.name, static_cast<int>(families_.size()));
    if (is_new) families_.emplace_back();
    family_of_.push_back(place->second);
    families_[place->second].settings.push_back(&method.parameters);
  }
  for (Family& each : families_) {
    each.keys = differing_keys(each.settings);
    for (const std::string& key : each.keys) {
      for (const ReportEntries* setting : each.settings) each.values[key].insert(entry_value(*setting, key));
    }
    lambda_varies_ = lambda_varies_ || each.values.contains("lambda");
  }
}

/// Each key's most frequent value. In a full grid, some scenario departs from that in every key.
void StudyLabels::find_baseline() {
  ReportEntries baseline;
  for (const std::string& key : scenario_keys_) {
    std::map<Value, int> counts;
    const Value* usual = &entry_value(report_->scenarios.front().parameters, key);
    for (const auto& scenario : report_->scenarios) {
      const Value& value = entry_value(scenario.parameters, key);
      if (const int count = ++counts[value]; count > counts[*usual]) usual = &value;
    }
    baseline.push_back({key, *usual});
  }
  std::size_t most = 0;
  for (const auto& scenario : report_->scenarios)
    most = std::max(most, departures(scenario.parameters, baseline).size());
  varies_one_factor_ = most < baseline.size() && 2 * most <= baseline.size() + 1 &&
                       std::ranges::count(scenario_keys_, "generator") == 0;
  // Two values make a name that is short enough.
  if (varies_one_factor_ && baseline.size() > 2) baseline_ = std::move(baseline);
}

bool StudyLabels::is_varying(const std::string& key) const {
  return std::ranges::count(scenario_keys_, key) > 0 ||
         std::ranges::any_of(families_, [&](const Family& each) { return each.values.contains(key); });
}

std::size_t StudyLabels::numbers(int method, const std::string& key) const {
  const auto found = family(method).values.find(key);
  return found == family(method).values.end() ? 0 : std::ranges::count_if(found->second, holds_number);
}

std::string StudyLabels::baseline_note() const {
  const std::string text = settings_text(baseline_, scenario_keys_);
  return text.empty() ? ""
                      : fmt::format(" Where nothing else is said, the data have the baseline's {}.", text);
}

std::string StudyLabels::scenario_settings(int scenario, const Keys& left_out) const {
  const ReportEntries& entries = report_->scenarios.at(scenario).parameters;
  if (baseline_.empty()) return settings_text(entries, without(scenario_keys_, left_out));
  std::string text;
  for (const std::string& key : without(departures(entries, baseline_), left_out)) {
    const std::string own = settings_text(entries, {key});
    text = joined_labels(text, own.empty() ? "default " + key_label(key) : own);
  }
  return text;
}

std::string StudyLabels::shared_title(const std::vector<int>& scenarios, const Keys& left_out) const {
  if (scenarios.empty()) return {};
  // The baseline may come from another block than the rest.
  for (const int scenario : {scenarios.back(), scenarios.front()}) {
    const StudyReport::Scenario& own = report_->scenarios.at(scenario);
    const auto sharing = std::ranges::count_if(
        scenarios, [&](int other) { return report_->scenarios[other].label == own.label; });
    if (!own.label.empty() && (sharing > 1 || scenarios.size() == 1))
      return joined_labels(own.label,
                           settings_text(own.parameters, without(label_keys_.at(own.label), left_out)));
  }
  const std::string text = scenario_settings(scenarios.front(), left_out);
  return text.empty() && !baseline_.empty() && scenarios.size() == 1 ? "baseline" : text;
}

std::string StudyLabels::scenario_tick(int scenario, const std::string& key) const {
  const StudyReport::Scenario& own = report_->scenarios.at(scenario);
  if (key == "scenario") return own.label.empty() ? std::to_string(scenario + 1) : this->scenario(scenario);
  const Value& value = entry_value(own.parameters, key);
  const bool has_own_label = !own.label.empty() && label_keys_.at(own.label).empty();
  return has_own_label && std::holds_alternative<std::vector<double>>(value) ? own.label : value_label(value);
}

std::string StudyLabels::method(int method, const Keys& left_out) const {
  const auto& setting = report_->methods.at(method);
  Keys keys = method_keys(method);
  if (lambda_varies_ && !setting.is_labelled && std::ranges::count(keys, "lambda") == 0 &&
      entry_value(setting.parameters, "lambda") != Value(std::string("selected")))
    keys.insert(keys.begin(), "lambda");
  return joined_labels(setting.name, settings_text(setting.parameters, without(keys, left_out)));
}

std::string StudyLabels::shaded_key(int method, const Keys& left_out) const {
  std::string shaded;
  std::size_t most = 0;
  for (const std::string& key : without(method_keys(method), left_out)) {
    const std::set<Value>& values = family(method).values.at(key);
    if (values.size() <= most || !holds_number(*values.begin())) continue;
    most = values.size();
    shaded = key;
  }
  return shaded;
}

Series StudyLabels::series(int method, const Keys& left_out) const {
  const ReportEntries& own = report_->methods.at(method).parameters;
  Series look{.label = this->method(method, left_out), .style = family_of_[method]};
  const std::string shaded = shaded_key(method, left_out);
  // The eye tells two shades apart, but no more.
  int variants_per_setting = 1;
  if (!shaded.empty()) {
    const std::set<Value>& levels = family(method).values.at(shaded);
    const auto place = std::distance(levels.begin(), levels.find(entry_value(own, shaded)));
    look.shade = ordered_shade(place, std::ssize(levels));
    if (levels.size() > 2) {
      look.variant = static_cast<int>(place);
      variants_per_setting = static_cast<int>(levels.size());
    }
  }
  const Keys others = without(without(method_keys(method), left_out), {shaded});
  if (others.empty()) return look;
  const std::string variant = settings_text(own, others);
  std::set<std::string> earlier;
  for (const ReportEntries* sibling : family(method).settings) {
    const std::string text = settings_text(*sibling, others);
    if (text == variant) break;
    earlier.insert(text);
  }
  look.variant += variants_per_setting * static_cast<int>(earlier.size());
  return look;
}

}  // namespace tvnet
