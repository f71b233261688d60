#include "model/methods/switching/target_summaries.hpp"

#include <algorithm>

namespace tvnet {
namespace {

/// Judging the population takes many filters, so it is done once in so many sweeps, with as many draws.
constexpr int judging_period = 16;
/// Each replicate's own weights are kept for a path that has this probability of an edge or of a change.
constexpr float least_for_replicates = 0.01F;

}  // namespace

TargetSummaries::TargetSummaries(const MethodInput& input, const SwitchingPrior& prior,
                                 const ReplicateSpread* spread, const TargetProblem& problem, const Key& key)
    : input_(input),
      problem_(problem),
      rng_(key),
      drawn_(prior.times()),
      summaries_(problem.data.predictors(), PathSummary(prior.times())),
      next_judged_(summaries_.size()) {
  if (input.want_halves) halves_.fill(summaries_);
  if (spread != nullptr) population_.emplace(prior, *spread, problem);
}

void TargetSummaries::add_draws(int j, const PathFilter& filter, int draws) {
  for (int draw = 0; draw < draws && input_.want_intervals; ++draw) {
    if (population_) {
      population_->draw(drawn_, rng_);
    } else {
      filter.draw(drawn_, rng_);
    }
    summaries_[j].add_draw(drawn_);
  }
}

void TargetSummaries::add_visit(int j, const PathFilter& filter, const SwitchingPath& path, int sweep,
                                int half) {
  if (!population_) {
    summaries_[j].add(filter);
    if (input_.want_intervals) summaries_[j].add_draw(path);
    if (input_.want_halves) halves_[half][j].add(filter);
  } else if (sweep >= next_judged_[j]) {
    next_judged_[j] = sweep + judging_period;
    population_->judge(j, filter);
    summaries_[j].add(*population_);
    add_draws(j, filter, judging_period);
    if (input_.want_halves) halves_[half][j].add(*population_);
  }
}

void TargetSummaries::add_exact(int j, const PathFilter& filter, int draws) {
  if (population_) {
    population_->judge(j, filter);
    summaries_[j].add(*population_);
  } else {
    summaries_[j].add(filter);
  }
  // Below 5%, both ends of the interval are 0.
  if (filter.ever_on() >= 0.05) add_draws(j, filter, draws);
}

TargetEstimate TargetSummaries::estimate(int target, std::span<const int> predictors) const {
  TargetEstimate estimate{target, {predictors.begin(), predictors.end()}};
  for (const PathSummary& summary : summaries_) summary.append_to(estimate, input_.want_intervals);
  const int times = problem_.data.times();
  for (std::vector<float>* column : {&estimate.weight, &estimate.lower, &estimate.upper}) {
    for (int i = 0; i < std::ssize(*column); ++i)
      (*column)[i] = problem_.weight((*column)[i], i / times, i % times);
  }
  for (std::size_t j = 0; j < predictors.size() && population_; ++j) {
    const float most = std::max(peak_of(std::span(estimate.probability).subspan(j * times, times)),
                                estimate.change[j * times]);
    if (most >= least_for_replicates)
      estimate.by_replicate[predictors[j]] =
          population_->weights_by_replicate(static_cast<int>(j), input_.data.replicates());
  }
  return estimate;
}

TargetEstimate TargetSummaries::half_estimate(int half, int target, std::span<const int> predictors) const {
  TargetEstimate estimate{target, {predictors.begin(), predictors.end()}};
  for (const PathSummary& summary : halves_[half]) summary.append_to(estimate, false);
  return estimate;
}

}  // namespace tvnet
