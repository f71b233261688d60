#include "experiments/fit/regression_builder.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/base/random.hpp"
#include "model/data/regression.hpp"

namespace tvnet {
namespace {

constexpr int cells_per_chunk = 1024;

Regression empty_regression(const TimeGroups& groups, Eigen::Index predictors) {
  const int times = groups.count();
  return {groups,
          std::vector<Eigen::MatrixXd>(times),
          Eigen::MatrixXd::Zero(predictors, times),
          Eigen::MatrixXd::Zero(predictors, times),
          Eigen::VectorXd::Zero(times),
          Eigen::VectorXd::Zero(times)};
}

/// Sufficient statistics are sums over cells.
void add_chunk(Regression& regression, int t, Regression chunk) {
  if (regression.gram[t].size() == 0) {
    regression.gram[t] = std::move(chunk.gram[0]);
  } else {
    regression.gram[t] += chunk.gram[0];
  }
  regression.xy.col(t) += chunk.xy;
  regression.x_sum.col(t) += chunk.x_sum;
  regression.yy[t] += chunk.yy[0];
  regression.y_sum[t] += chunk.y_sum[0];
}

}  // namespace

RegressionBuilder::RegressionBuilder(const ExpressionMatrix& matrix, TimeGroups groups, bool standardize)
    : matrix_(&matrix), groups_(std::move(groups)), scales_(matrix.genes()), cells_(matrix.cells()) {
  std::iota(cells_.begin(), cells_.end(), 0);
  rows_ = cells_;
  if (!standardize) return;
  for (int gene = 0; gene < matrix.genes(); ++gene) {
    scales_[gene] = standard_scale(matrix.entries(gene), matrix.cells());
  }
}

RegressionBuilder::GeneScale RegressionBuilder::standard_scale(std::span<const MatrixEntry> entries,
                                                               int cells) {
  double mean = 0;
  for (const MatrixEntry& entry : entries) mean += entry.value;
  mean /= cells;
  double squares = static_cast<double>(cells - std::ssize(entries)) * mean * mean;
  for (const MatrixEntry& entry : entries) squares += (entry.value - mean) * (entry.value - mean);
  return {mean, squares > 0 ? std::sqrt((cells - 1) / squares) : 0};
}

RegressionBuilder RegressionBuilder::random_half(const Key& key) const {
  RegressionBuilder half = *this;
  half.cells_.clear();
  Rng rng(key);
  std::vector<int> shuffled = cells_;
  for (int t = 0; t < groups_.count(); ++t) {
    const std::span<int> group = std::span(shuffled).subspan(groups_.start(t), groups_.sizes[t]);
    rng.shuffle(group);
    half.groups_.sizes[t] = (groups_.sizes[t] + 1) / 2;
    half.cells_.insert(half.cells_.end(), group.begin(), group.begin() + half.groups_.sizes[t]);
  }
  std::ranges::sort(half.cells_);
  std::ranges::fill(half.rows_, -1);
  for (int row = 0; row < std::ssize(half.cells_); ++row) half.rows_[half.cells_[row]] = row;
  return half;
}

void RegressionBuilder::fill_rows(int gene, int first, std::span<double> values) const {
  const auto [centre, factor] = scales_[gene];
  std::ranges::fill(values, -centre * factor);
  const std::span<const MatrixEntry> entries = matrix_->entries(gene);
  const int last_cell = cells_[first + values.size() - 1];
  auto entry = std::ranges::lower_bound(entries, cells_[first], {}, &MatrixEntry::index);
  for (; entry != entries.end() && entry->index <= last_cell; ++entry) {
    if (const int row = rows_[entry->index]; row >= 0) values[row - first] = (entry->value - centre) * factor;
  }
}

Regression RegressionBuilder::build(int target, std::span<const int> predictors) const {
  Regression regression = empty_regression(groups_, std::ssize(predictors));
  Eigen::MatrixXd x;
  Eigen::VectorXd y;
  for (int t = 0; t < groups_.count(); ++t) {
    const int end = groups_.start(t + 1);
    for (int first = groups_.start(t); first < end; first += cells_per_chunk) {
      const int size = std::min(cells_per_chunk, end - first);
      x.resize(size, std::ssize(predictors));
      y.resize(size);
      for (int j = 0; j < x.cols(); ++j) fill_rows(predictors[j], first, std::span(&x(0, j), size));
      fill_rows(target, first, std::span(y.data(), size));
      add_chunk(regression, t, make_regression(x, y, evenly_spaced({size})));
    }
  }
  return regression;
}

}  // namespace tvnet
