#include "model/methods/cross_validation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/base/error.hpp"
#include "model/base/random.hpp"

namespace tvnet {
namespace {

/// The samples that are in the fold, or else those that are not.
GroupedData fold_samples(const GroupedData& data, std::span<const int> fold_of_sample, int fold,
                         bool inside) {
  GroupedData part{{}, data.groups, {}};
  std::vector<int> rows;
  for (int t = 0, sample = 0; t < data.groups.count(); ++t) {
    for (int k = 0; k < data.groups.sizes[t]; ++k, ++sample) {
      if ((fold_of_sample[sample] == fold) == inside) {
        rows.push_back(sample);
      } else {
        --part.groups.sizes[t];
      }
    }
  }
  part.values = data.values(rows, Eigen::all);
  return part;
}

}  // namespace

std::vector<int> assign_folds(const TimeGroups& groups, int folds, const Key& key) {
  Rng rng(key);
  std::vector<int> fold_of_sample(groups.samples());
  for (int sample = 0; sample < std::ssize(fold_of_sample); ++sample) fold_of_sample[sample] = sample % folds;
  for (int t = 0; t < groups.count(); ++t)
    rng.shuffle(std::span(fold_of_sample).subspan(groups.start(t), groups.sizes[t]));
  return fold_of_sample;
}

void check_cross_validation_size(int folds, int fits, int nodes) {
  constexpr double max_entries = 5e7;
  if (1.0 * folds * fits * nodes * nodes <= max_entries) return;
  throw InputError(fmt::format(
      "folds is {}, with {} fits of {} nodes each, but folds x fits x nodes x nodes may be {:.0f} at most",
      folds, fits, nodes, max_entries));
}

LassoCrossValidation::LassoCrossValidation(const GroupedData& data, const std::vector<int>& targets,
                                           std::span<const int> fold_of_sample, double bandwidth)
    : predictions_(static_cast<double>(fold_of_sample.size() * targets.size())) {
  const int folds = std::ranges::max(fold_of_sample) + 1;
  const bool pooled = bandwidth == pooled_bandwidth;
  const int fits = pooled ? 1 : data.groups.count();
  check_cross_validation_size(folds, fits, static_cast<int>(data.values.cols()));
  for (int fold = 0; fold < folds; ++fold) {
    const GroupedData held_out = fold_samples(data, fold_of_sample, fold, true);
    std::vector<LocalMoments> moments =
        local_moments(fold_samples(data, fold_of_sample, fold, false), bandwidth);
    for (int t = 0; t < fits; ++t) {
      const int count = pooled ? held_out.groups.samples() : held_out.groups.sizes[t];
      if (count == 0) continue;
      splits_.push_back({LassoPath(std::move(moments[t]), targets),
                         held_out.values.middleRows(held_out.groups.start(t), count)});
    }
  }
}

double LassoCrossValidation::largest_penalty() const {
  double largest = 0;
  for (const Split& split : splits_) largest = std::max(largest, split.path.largest_penalty());
  return largest;
}

double LassoCrossValidation::error(double penalty) {
  constexpr double tolerance = 1e-7;  // glmnet's default
  double sum = 0;
  for (Split& split : splits_) {
    split.path.solve(penalty, tolerance);
    sum += split.path.squared_error(split.held_out);
  }
  return sum / predictions_;
}

}  // namespace tvnet
