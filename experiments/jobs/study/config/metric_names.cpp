#include "experiments/jobs/study/config/metric_names.hpp"

#include <algorithm>
#include <functional>

#include "experiments/jobs/study/config/section.hpp"

namespace tvnet {
namespace {

void add_once(const std::string& name, std::vector<std::string>& names) {
  if (std::ranges::count(names, name) == 0) names.push_back(name);
}

/// A value, the items of a list, or the keys of a table.
std::vector<std::string> words_in(const TomlNode* node) {
  if (node == nullptr) return {};
  std::vector<std::string> words{to_text(node->value)};
  for (const TomlNode& child : node->children)
    words.push_back(node->type == TomlNode::Type::table ? child.key : to_text(child.value));
  return words;
}

}  // namespace

const Design::OwnMetric* find_own_metric(const Design& design, std::string_view name) {
  const Design::OwnMetric* longest = nullptr;
  if (find_metric(name) != nullptr || name == dropout_measure || name.starts_with(chosen_prefix))
    return nullptr;
  for (const Design::OwnMetric& metric : design.own_metrics) {
    if ((name == metric.name || name.starts_with(metric.name + "_")) &&
        (longest == nullptr || metric.name.size() > longest->name.size()))
      longest = &metric;
  }
  return longest;
}

std::optional<Metric> study_metric(const Design& design, const std::string& name) {
  if (const Metric* built_in = find_metric(name)) return *built_in;
  const Design::OwnMetric* own = find_own_metric(design, name);
  if (own == nullptr) return std::nullopt;
  return Metric{.name = name,
                .label = name,
                .better = own->lower_is_better ? Better::lower : Better::higher,
                .range = {}};
}

std::vector<std::string> metric_choices(const Design& design, const TomlNode* given) {
  std::vector<std::string> names = names_in(metrics());
  for (const Design::OwnMetric& metric : design.own_metrics) names.push_back(metric.name);
  for (const std::string& word : words_in(given)) {
    if (find_own_metric(design, word) != nullptr) add_once(word, names);
  }
  return names;
}

std::vector<std::string> measure_choices(const Design& design, const TomlNode* given) {
  std::vector<std::string> names = metric_choices(design, given);
  for (const std::string& key : design.chosen) names.push_back(std::string(chosen_prefix) + key);
  for (const std::string& word : words_in(given)) {
    if (word.starts_with(chosen_prefix) && has_outside_method(design)) add_once(word, names);
  }
  return names;
}

void report_metric(const std::string& name, Design& design) {
  if (study_metric(design, name)) add_once(name, design.metrics);
  if (name.starts_with(chosen_prefix)) add_once(name.substr(chosen_prefix.size()), design.chosen);
}

bool has_outside_method(const Design& design) {
  return std::ranges::any_of(design.methods, [](const Design::Method& method) {
    const Field* kind = find_field(method.fields, "kind");
    return kind != nullptr && to_text(kind->value) == "command";
  });
}

}  // namespace tvnet
