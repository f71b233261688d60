#include "analysis/network/covariate_offsets.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace tvnet {
namespace {

constexpr std::size_t most_offset_levels = 100;
constexpr int scoring_rounds = 12;

double dot_of(std::span<const double> first, std::span<const double> second) {
  return std::inner_product(first.begin(), first.end(), second.begin(), 0.0);
}

void subtract_mean(std::span<double> values) {
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  for (double& value : values) value -= mean;
}

}  // namespace

CovariateOffsets::CovariateOffsets(std::span<const Covariate> covariates, const BlockedSamples& blocked)
    : sizes_(blocked.groups().sizes) {
  for (const Covariate& covariate : covariates) {
    if (covariate.is_total || covariate.is_time || covariate.is_replicate || sizes_.empty()) continue;
    std::vector<double> values;
    values.reserve(blocked.samples.size());
    for (const int sample : blocked.samples) values.push_back(covariate.values[sample]);
    if (!covariate.categorical) {
      subtract_mean(values);
      const double largest = std::max(std::ranges::max(values), -std::ranges::min(values));
      for (double& value : columns_.emplace_back(values)) value /= largest > 0 ? largest : 1;
    } else if (const std::set levels(values.begin(), values.end()); levels.size() <= most_offset_levels) {
      for (const double level : levels) {
        for (double& value : columns_.emplace_back(values)) value = value == level ? 1 : 0;
        subtract_mean(columns_.back());
      }
    }
  }
  const auto count = std::ssize(columns_);
  // The ridge gives no effect to what does not vary within blocks.
  Eigen::MatrixXd products = 1e-3 * Eigen::MatrixXd::Identity(count, count);
  for (int j = 0; j < count; ++j) {
    std::vector<double> within = columns_[j];
    centre_within_blocks(within);
    for (int i = j; i < count; ++i) products(i, j) += dot_of(columns_[i], within);
  }
  inverse_ = products.llt().solve(Eigen::MatrixXd::Identity(count, count));
}

void CovariateOffsets::centre_within_blocks(std::span<double> values) const {
  for (const int size : sizes_) {
    subtract_mean(values.first(size));
    values = values.subspan(size);
  }
}

// Fisher's scoring, whose matrix is the same in every round.
std::vector<double> CovariateOffsets::of(std::span<const double> values, bool as_factors) const {
  std::vector<double> offsets(values.size());
  for (int round = 0; round < (as_factors ? scoring_rounds : 1) && !columns_.empty(); ++round) {
    std::vector<double> residuals(values.begin(), values.end());
    for (int b = 0, first = 0; b < std::ssize(sizes_) && as_factors; first += sizes_[b++]) {
      const std::span<double> own = std::span(residuals).subspan(first, sizes_[b]);
      for (int i = 0; i < sizes_[b]; ++i) own[i] *= std::exp(-offsets[first + i]);
      const double mean = std::accumulate(own.begin(), own.end(), 0.0) / sizes_[b];
      for (double& value : own) value /= mean > 0 ? mean : 1;
    }
    centre_within_blocks(residuals);
    Eigen::VectorXd scores(columns_.size());
    for (int j = 0; j < scores.size(); ++j) scores[j] = dot_of(columns_[j], residuals);
    Eigen::VectorXd step = inverse_.lazyProduct(scores);
    if (as_factors) step /= std::max(step.cwiseAbs().maxCoeff(), 1.0);
    for (int j = 0; j < step.size(); ++j) {
      for (std::size_t i = 0; i < offsets.size(); ++i) offsets[i] += step[j] * columns_[j][i];
    }
  }
  return offsets;
}

}  // namespace tvnet
