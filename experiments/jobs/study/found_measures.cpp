#include "experiments/jobs/study/found_measures.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "experiments/jobs/study/config/metric_names.hpp"
#include "experiments/jobs/study/result.hpp"

namespace tvnet {
namespace {

/// A metric that names its numbers afresh in each call must not make the tables endless.
constexpr std::size_t most_found_measures = 200;

/// In the order in which they first come.
std::vector<std::string> found_names(const Records& records, const Design& design) {
  std::vector<std::string> found;
  const auto take = [&](const Key& key, int repetition, std::string_view start) {
    const std::optional<std::string> bytes = records.result(result_key(key, repetition));
    for (const std::string& name : bytes ? unpack_result(*bytes).names : std::vector<std::string>()) {
      if (name.starts_with(start) && found.size() < most_found_measures &&
          std::ranges::count(found, name) == 0)
        found.push_back(name);
    }
  };
  for (const Design::Row& row : design.rows) {
    const Key key = row_key(design, row);
    const bool is_outside = to_text(row_value(design, row, "kind")) == "command";
    for (int repetition = 1; repetition <= scenario_repetitions(design, row.scenario); ++repetition) {
      if (is_outside) take(key, repetition, chosen_prefix);
      for (const Design::OwnMetric& metric : design.own_metrics)
        take(own_metric_key(key, metric), repetition, "");
    }
  }
  return found;
}

bool is_named_by_a_block(const Design& design, const std::string& name) {
  const auto shows = [&](const Design::Illustration& figure) {
    return std::ranges::count(figure.fields, Value(name), &Field::value) > 0;
  };
  const auto lists = [&](const Design::Table& table) { return std::ranges::count(table.metrics, name) > 0; };
  return std::ranges::count(design.expectations, name, &Expectation::metric) > 0 ||
         std::ranges::any_of(design.illustrations, shows) || std::ranges::any_of(design.tables, lists);
}

}  // namespace

Design with_found_measures(const Records& records, Design design) {
  if (design.own_metrics.empty() && !has_outside_method(design)) return design;
  const std::vector<std::string> found = found_names(records, design);
  for (const std::string& name : found) {
    report_metric(name, design);
    const Design::OwnMetric* own = find_own_metric(design, name);
    if (own != nullptr && design.target_mcse.contains(own->name))
      design.target_mcse.try_emplace(name, design.target_mcse.at(own->name));
  }
  for (const Design::OwnMetric& own : design.own_metrics) {
    const auto is_its = [&](const std::string& name) { return find_own_metric(design, name) == &own; };
    if (std::ranges::count(found, own.name) > 0 || std::ranges::none_of(found, is_its)) continue;
    design.target_mcse.erase(own.name);
    if (!is_named_by_a_block(design, own.name)) std::erase(design.metrics, own.name);
  }
  return design;
}

}  // namespace tvnet
