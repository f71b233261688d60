#include "model/methods/estimate.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/base/error.hpp"

namespace tvnet {
namespace {

/// One direction of a pair: a path in a row, or zeros if the row does not list it.
struct Direction {
  const TargetEstimate* row = nullptr;
  std::optional<std::size_t> position;
  bool tried = false;

  [[nodiscard]] float value(const EstimateColumn& column, int times, int t) const {
    return position ? (row->*column.values)[*position * times + t] : 0;
  }
  [[nodiscard]] float score(int times, int t) const {
    return position ? row->score_at(*position * times + t) : 0;
  }
};

/// A tie goes to `first`.
float combined(const Direction& first, const Direction& second, Symmetrize rule, const EstimateColumn& column,
               int times, int t) {
  const float a = first.value(column, times, t);
  const float b = second.value(column, times, t);
  if (rule == Symmetrize::min) return second.score(times, t) < first.score(times, t) ? b : a;
  if (!first.tried || !second.tried) return first.tried ? a : b;
  if (rule == Symmetrize::max) return second.score(times, t) > first.score(times, t) ? b : a;
  return a / 2 + b / 2;
}

/// For each target, the nodes that it lists or that list it.
std::vector<std::vector<int>> partners_of(const Estimate& estimate) {
  std::vector<std::vector<int>> partners(estimate.nodes);
  for (const TargetEstimate& row : estimate.rows) {
    for (const int predictor : row.predictors) {
      partners[row.target].push_back(predictor);
      partners[predictor].push_back(row.target);
    }
  }
  for (std::vector<int>& nodes : partners) {
    std::ranges::sort(nodes);
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  }
  return partners;
}

}  // namespace

std::optional<std::size_t> TargetEstimate::find(int predictor) const {
  const auto found = std::lower_bound(predictors.begin(), predictors.end(), predictor);
  if (found == predictors.end() || *found != predictor) return std::nullopt;
  return found - predictors.begin();
}

std::vector<const TargetEstimate*> Estimate::rows_by_node() const {
  std::vector<const TargetEstimate*> by_node(nodes);
  for (const TargetEstimate& row : rows) by_node.at(row.target) = &row;
  return by_node;
}

Symmetrize symmetrize_rule(std::string_view name) {
  const auto found = std::ranges::find(symmetrize_names, name);
  if (found == symmetrize_names.end())
    throw InputError(fmt::format("symmetrize is \"{}\", but must be none, min, mean or max", name));
  return static_cast<Symmetrize>(found - symmetrize_names.begin());
}

Estimate symmetrized(Estimate estimate, Symmetrize rule) {
  if (rule == Symmetrize::none) return estimate;
  const std::vector<const TargetEstimate*> by_node = estimate.rows_by_node();
  const auto direction = [&](int target, int predictor) {
    const TargetEstimate* row = by_node[target];
    const bool allowed = estimate.regulators.empty() || std::ranges::binary_search(estimate.regulators, predictor);
    return row == nullptr ? Direction() : Direction{row, row->find(predictor), allowed};
  };
  std::vector<EstimateColumn> columns;
  for (const EstimateColumn& column : estimate_columns) {
    const auto has_it = [&](const TargetEstimate& row) { return !(row.*column.values).empty(); };
    if (std::ranges::any_of(estimate.rows, has_it)) columns.push_back(column);
  }

  std::vector<std::vector<int>> partners = partners_of(estimate);
  std::vector<TargetEstimate> rows;
  rows.reserve(estimate.rows.size());
  for (const TargetEstimate& own : estimate.rows) {
    TargetEstimate& row = rows.emplace_back(TargetEstimate{own.target, std::move(partners[own.target])});
    for (const int other : row.predictors) {
      const auto [low, high] = std::minmax(row.target, other);
      const Direction first = direction(low, high);
      const Direction second = direction(high, low);
      const Symmetrize applied = by_node[other] == nullptr ? Symmetrize::max : rule;
      for (const EstimateColumn& column : columns) {
        for (int t = 0; t < estimate.time_points; ++t)
          (row.*column.values).push_back(combined(first, second, applied, column, estimate.time_points, t));
      }
    }
  }
  estimate.rows = std::move(rows);
  return estimate;
}

}  // namespace tvnet
