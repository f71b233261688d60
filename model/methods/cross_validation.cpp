#include "model/methods/cross_validation.hpp"

#include <algorithm>
#include <numeric>

#include "model/base/random.hpp"

namespace tvnet {

std::vector<int> assign_folds(const TimeGroups& groups, int folds, const Key& key) {
  Rng rng(key);
  std::vector<int> fold_of_sample(groups.samples());
  for (int sample = 0; sample < std::ssize(fold_of_sample); ++sample) fold_of_sample[sample] = sample % folds;
  for (int t = 0; t < groups.count(); ++t)
    rng.shuffle(std::span(fold_of_sample).subspan(groups.start(t), groups.sizes[t]));
  return fold_of_sample;
}

LassoCrossValidation::LassoCrossValidation(const RegressionBuilder& data, std::span<const GeneBlock> blocks,
                                           std::span<const int> fold_of_sample, double bandwidth,
                                           Context& context) {
  const int folds = std::ranges::max(fold_of_sample) + 1;
  const bool pooled = bandwidth == pooled_bandwidth;
  for (const GeneBlock& block : blocks)
    predictions_ += static_cast<double>(fold_of_sample.size() * block.targets.size());
  splits_.resize(folds * blocks.size());
  context.for_each(std::ssize(splits_), "", [&](std::int64_t i) {
    const GeneBlock& block = blocks[i / folds];
    std::vector<int> inside;
    std::vector<int> outside;
    for (int sample = 0; sample < std::ssize(fold_of_sample); ++sample)
      (fold_of_sample[sample] == i % folds ? inside : outside).push_back(sample);
    const Regression held_out = data.subset(inside).products(block.genes);

    Split& split = splits_[i];
    split.fitted = local_moments(data.subset(outside).products(block.genes), bandwidth);
    std::vector<LocalMoments> moments =
        local_moments(held_out, pooled ? pooled_bandwidth : per_time_bandwidth);
    for (std::size_t t = 0; t < moments.size(); ++t) {
      const int count = pooled ? held_out.groups.samples() : held_out.groups.sizes[t];
      if (count == 0) continue;
      split.paths.emplace_back(split.fitted[t], block.targets);
      split.held_out.push_back(std::move(moments[t]));
      split.held_out_sizes.push_back(count);
    }
  });
}

double LassoCrossValidation::largest_penalty() const {
  double largest = 0;
  for (const Split& split : splits_) {
    for (const LassoPath& path : split.paths) largest = std::max(largest, path.largest_penalty());
  }
  return largest;
}

double LassoCrossValidation::error(double penalty, Context& context) {
  constexpr double tolerance = 1e-7;  // glmnet's default
  std::vector<double> sums(splits_.size());
  context.for_each(std::ssize(splits_), "", [&](std::int64_t i) {
    Split& split = splits_[i];
    for (std::size_t k = 0; k < split.paths.size(); ++k) {
      context.check();
      split.paths[k].solve(penalty, tolerance);
      sums[i] += split.paths[k].squared_error(split.held_out[k], split.held_out_sizes[k]);
    }
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0) / predictions_;
}

}  // namespace tvnet
