#include "model/methods/estimate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "model/base/error.hpp"

namespace tvnet {
namespace {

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
  // A row that lists every other node needs no search.
  const auto place = static_cast<std::size_t>(predictor > target ? predictor - 1 : predictor);
  if (place < predictors.size() && predictors[place] == predictor) return place;
  const auto found = std::lower_bound(predictors.begin(), predictors.end(), predictor);
  if (found == predictors.end() || *found != predictor) return std::nullopt;
  return found - predictors.begin();
}

std::vector<const TargetEstimate*> Estimate::rows_by_node() const {
  std::vector<const TargetEstimate*> by_node(nodes);
  for (const TargetEstimate& row : rows) by_node.at(row.target) = &row;
  return by_node;
}

bool Estimate::offers(std::vector<float> TargetEstimate::*column) const {
  return std::ranges::any_of(rows, [&](const TargetEstimate& row) { return !(row.*column).empty(); });
}

float peak_of(std::span<const float> path) {
  float peak = 0;
  for (const float value : path) peak = std::max(peak, std::abs(value));
  return peak;
}

TargetEstimate without_weak_paths(const TargetEstimate& row, double floor) {
  TargetEstimate strong{row.target};
  if (row.predictors.empty()) return strong;
  const std::size_t times = row.weight.size() / row.predictors.size();
  std::vector<std::size_t> kept;
  for (std::size_t j = 0; j < row.predictors.size(); ++j) {
    if (peak_of(std::span(row.weight).subspan(j * times, times)) > floor) kept.push_back(j);
  }
  strong.predictors.reserve(kept.size());
  for (const std::size_t j : kept) strong.predictors.push_back(row.predictors[j]);
  for (const EstimateColumn& column : estimate_columns) {
    const std::span<const float> all = row.*column.values;
    if (all.empty()) continue;
    std::vector<float>& values = strong.*column.values;
    values.reserve(kept.size() * times);
    for (const std::size_t j : kept)
      std::ranges::copy(all.subspan(j * times, times), std::back_inserter(values));
  }
  return strong;
}

PairEstimate::PairEstimate(const Estimate& estimate, std::span<const TargetEstimate* const> by_node, int node,
                           int other)
    : times_(estimate.time_points) {
  const auto direction = [&](int target, int predictor) {
    const TargetEstimate* row = by_node[target];
    if (row == nullptr) return Direction();
    if (const auto position = row->find(predictor)) return Direction{row, *position * times_, true};
    return Direction{
        row, {}, estimate.regulators.empty() || std::ranges::binary_search(estimate.regulators, predictor)};
  };
  low_ = direction(std::min(node, other), std::max(node, other));
  high_ = direction(std::max(node, other), std::min(node, other));
}

float PairEstimate::chosen(Symmetrize rule, std::vector<float> TargetEstimate::*column, int t) const {
  const float a = low_.value(column, t);
  const float b = high_.value(column, t);
  if (rule == Symmetrize::min) return high_.score(t) < low_.score(t) ? b : a;
  if (!low_.tried || !high_.tried) return low_.tried ? a : b;
  return high_.score(t) > low_.score(t) ? b : a;
}

void PairEstimate::append(Symmetrize rule, std::vector<float> TargetEstimate::*column,
                          std::vector<float>& values) const {
  const std::size_t first = values.size();
  values.resize(first + times_);
  if (rule == Symmetrize::mean && low_.tried && high_.tried) {
    for (int t = 0; t < times_; ++t)
      values[first + t] = low_.value(column, t) / 2 + high_.value(column, t) / 2;
  } else {
    for (int t = 0; t < times_; ++t) values[first + t] = chosen(rule, column, t);
  }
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
  std::vector<EstimateColumn> columns;
  for (const EstimateColumn& column : estimate_columns) {
    if (estimate.offers(column.values)) columns.push_back(column);
  }

  std::vector<std::vector<int>> partners = partners_of(estimate);
  std::vector<TargetEstimate> rows;
  rows.reserve(estimate.rows.size());
  for (const TargetEstimate& own : estimate.rows) {
    TargetEstimate& row = rows.emplace_back(TargetEstimate{own.target, std::move(partners[own.target])});
    row.by_replicate = own.by_replicate;
    for (const int other : row.predictors) {
      const PairEstimate pair(estimate, by_node, row.target, other);
      const Symmetrize applied = by_node[other] == nullptr ? Symmetrize::max : rule;
      for (const EstimateColumn& column : columns) pair.append(applied, column.values, row.*column.values);
    }
  }
  estimate.rows = std::move(rows);
  return estimate;
}

}  // namespace tvnet
