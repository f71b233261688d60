#include "experiments/jobs/study/config/selection.hpp"

#include <algorithm>
#include <iterator>

namespace tvnet {
namespace {

bool names_key(const Filter& filter, std::string_view key) {
  return std::ranges::find(filter, key, &Condition::key) != filter.end();
}

bool agree_where_open(const FieldList& first, const FieldList& second, const Filter& versus) {
  return std::ranges::all_of(first, [&](const Field& field) {
    const Field* other = find_field(second, field.key);
    return other == nullptr || other->value == field.value || names_key(versus, field.key);
  });
}

bool accepts(const Condition& condition, const Value& value) {
  if (std::ranges::count(condition.any_of, value) > 0) return true;
  // For a parameter whose value is a list, [5, 10] is that one list.
  const auto* list = std::get_if<std::vector<double>>(&value);
  return list != nullptr && std::vector<Value>(list->begin(), list->end()) == condition.any_of;
}

}  // namespace

std::vector<std::string> filter_keys(const Design& design) {
  std::vector<std::string> keys{"scenario", "method"};
  std::ranges::move(scenario_keys(design), std::back_inserter(keys));
  std::ranges::move(method_keys(design), std::back_inserter(keys));
  return keys;
}

bool matches(const Design& design, const Design::Row& row, const Filter& filter) {
  return std::ranges::all_of(filter, [&](const Condition& condition) {
    return accepts(condition, row_value(design, row, condition.key));
  });
}

std::vector<int> matching_rows(const Design& design, const Filter& filter) {
  std::vector<int> rows;
  for (int row = 0; row < std::ssize(design.rows); ++row) {
    if (matches(design, design.rows[row], filter)) rows.push_back(row);
  }
  return rows;
}

std::vector<int> rival_rows(const Design& design, int row, const Filter& versus) {
  const FieldList& data = design.scenarios[design.rows[row].scenario].fields;
  const Design::Method& method = design.methods[design.rows[row].method];
  std::vector<bool> shares_data;
  shares_data.reserve(design.scenarios.size());
  for (const Design::Scenario& other : design.scenarios) {
    shares_data.push_back(names_key(versus, "scenario") || agree_where_open(data, other.fields, versus));
  }
  std::vector<int> rivals;
  for (int rival = 0; rival < std::ssize(design.rows); ++rival) {
    const Design::Row& other = design.rows[rival];
    if (rival == row || !shares_data[other.scenario] || !matches(design, other, versus)) continue;
    const Design::Method& other_method = design.methods[other.method];
    if (names_key(versus, "method") ||
        (other_method.name == method.name && agree_where_open(method.fields, other_method.fields, versus))) {
      rivals.push_back(rival);
    }
  }
  return rivals;
}

std::string describe(const Filter& filter) {
  std::string text;
  for (const Condition& condition : filter) {
    text += (text.empty() ? "" : ", ") + condition.key;
    for (const Value& value : condition.any_of) {
      text += (&value == &condition.any_of.front() ? " = " : " or ") + to_text(value);
    }
  }
  return text;
}

}  // namespace tvnet
