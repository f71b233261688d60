#include "model/data/regression_builder.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <numeric>
#include <utility>

#include "model/base/random.hpp"
#include "model/data/group_products.hpp"
#include "model/data/regression.hpp"

namespace tvnet {

struct GeneScale {
  double centre = 0;
  double factor = 1;
};

namespace {

constexpr int samples_per_chunk = 1024;

GeneScale standard_scale(std::span<const double> values) {
  const auto [low, high] = std::ranges::minmax(values);
  if (low == high) return {low, 0};
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  // A power of two changes no digit, and keeps the squares from overflowing or vanishing.
  const double unit = std::ldexp(1.0, -std::max(std::ilogb(high / 2 - low / 2), -1000));
  double squares = static_cast<double>(std::ranges::count(values, 0.0)) * (mean * unit) * (mean * unit);
  for (const double value : values) {
    const double deviation = value == 0 ? 0 : (value - mean) * unit;
    squares += deviation * deviation;
  }
  return {mean, std::sqrt((count - 1) / squares) * unit};
}

Regression empty_regression(const TimeGroups& groups, Eigen::Index predictors) {
  const int times = groups.count();
  return {groups,
          std::vector<Eigen::MatrixXd>(times),
          Eigen::MatrixXd::Zero(predictors, times),
          Eigen::MatrixXd::Zero(predictors, times),
          Eigen::VectorXd::Zero(times),
          Eigen::VectorXd::Zero(times)};
}

/// Sufficient statistics are sums over samples.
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

Regression cut_out(const Regression& all, std::optional<int> target, std::span<const int> predictors) {
  const auto count = std::ssize(predictors);
  Regression part = empty_regression(all.groups, count);
  for (int t = 0; t < all.time_points(); ++t) {
    const Eigen::MatrixXd& gram = all.gram[t];
    part.gram[t].resize(count, count);
    for (int j = 0; j < count; ++j) {
      for (int i = 0; i < count; ++i) part.gram[t](i, j) = gram(predictors[i], predictors[j]);
      part.x_sum(j, t) = all.x_sum(predictors[j], t);
      if (target) part.xy(j, t) = gram(predictors[j], *target);
    }
    if (!target) continue;
    part.yy[t] = gram(*target, *target);
    part.y_sum[t] = all.x_sum(*target, t);
  }
  return part;
}

}  // namespace

/// A gene's scale is worked out when it is first needed: a few targets of a genome need few genes.
struct RegressionBuilder::Scales {
  explicit Scales(int genes) : known(genes), scales(genes) {}

  GeneScale of(int gene, const MatrixView& matrix) {
    std::call_once(known[gene], [&] {
      std::vector<double> values(matrix.samples());
      matrix.read(gene, 0, values);
      scales[gene] = standard_scale(values);
    });
    return scales[gene];
  }

  std::vector<std::once_flag> known;
  std::vector<GeneScale> scales;
};

RegressionBuilder::RegressionBuilder(DataView data, bool standardize)
    : values_(std::move(data.values)),
      groups_(std::move(data.groups)),
      scales_(standardize ? std::make_shared<Scales>(values_.genes()) : nullptr) {}

RegressionBuilder RegressionBuilder::subset(std::span<const int> positions) const {
  RegressionBuilder part = *this;
  part.shared_.reset();
  part.group_products_.reset();
  part.samples_.clear();
  for (const int position : positions)
    part.samples_.push_back(samples_.empty() ? position : samples_[position]);
  const auto before = [&](int t) { return std::ranges::lower_bound(positions, groups_.start(t)); };
  for (int t = 0; t < groups_.count(); ++t)
    part.groups_.sizes[t] = static_cast<int>(before(t + 1) - before(t));
  return part;
}

RegressionBuilder RegressionBuilder::random_half(const Key& key) const {
  Rng rng(key);
  std::vector<int> shuffled = first_numbers(groups_.samples());
  std::vector<int> half;
  for (int t = 0; t < groups_.count(); ++t) {
    const std::span<int> group = std::span(shuffled).subspan(groups_.start(t), groups_.sizes[t]);
    rng.shuffle(group);
    half.insert(half.end(), group.begin(), group.begin() + (groups_.sizes[t] + 1) / 2);
  }
  std::ranges::sort(half);
  return subset(half);
}

void RegressionBuilder::share_products() {
  shared_ = std::make_shared<Regression>(products(first_numbers(genes())));
}

void RegressionBuilder::share_group_products() {
  group_products_ = std::make_shared<GroupProducts>(DataView{values_, groups_}, scales_ != nullptr);
}

void RegressionBuilder::fill(int gene, int first, std::span<double> values) const {
  if (samples_.empty()) {
    values_.read(gene, first, values);
  } else {
    const std::span<const int> wanted = std::span(samples_).subspan(first, values.size());
    std::vector<double> block(wanted.back() - wanted.front() + 1);
    values_.read(gene, wanted.front(), block);
    for (std::size_t i = 0; i < wanted.size(); ++i) values[i] = block[wanted[i] - wanted.front()];
  }
  if (!scales_) return;
  const auto [centre, factor] = scales_->of(gene, values_);
  for (double& value : values) value = (value - centre) * factor;
}

Regression RegressionBuilder::accumulate(std::optional<int> target, std::span<const int> predictors) const {
  if (shared_) return cut_out(*shared_, target, predictors);
  const auto count = std::ssize(predictors);
  check_regression_size(count, groups_.count());
  Regression regression = empty_regression(groups_, count);
  Eigen::MatrixXd x;
  Eigen::VectorXd y;
  for (int t = 0; t < groups_.count(); ++t) {
    const int end = groups_.start(t + 1);
    if (groups_.sizes[t] == 0) regression.gram[t].setZero(count, count);
    for (int first = groups_.start(t); first < end; first += samples_per_chunk) {
      const int size = std::min(samples_per_chunk, end - first);
      x.resize(size, count);
      y.setZero(size);
      for (int j = 0; j < count; ++j) fill(predictors[j], first, std::span(&x(0, j), size));
      if (target) fill(*target, first, std::span(y.data(), size));
      add_chunk(regression, t, make_regression(x, y, evenly_spaced({size})));
    }
  }
  return regression;
}

Regression RegressionBuilder::build(int target, std::span<const int> predictors) const {
  return group_products_ ? group_products_->regression(target, predictors) : accumulate(target, predictors);
}

Regression RegressionBuilder::products(std::span<const int> genes) const {
  return accumulate(std::nullopt, genes);
}

}  // namespace tvnet
