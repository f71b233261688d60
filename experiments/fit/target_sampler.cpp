#include "experiments/fit/target_sampler.hpp"

#include "model/data/regression.hpp"
#include "model/sampler/posterior.hpp"

namespace tvnet {
namespace {

Key seed_key(const FitOptions& options) { return Key().with("seed", options.regressions.seed_or_default()); }

}  // namespace

TargetSampler::TargetSampler(const FitOptions& options, FitProblem& problem)
    : problem_(problem),
      model_(options.regressions.model),
      sampler_(options.sampler),
      lambdas_(options.lambda_table, model_, problem),
      streams_(hashed_into(seed_key(options), model_)),
      all_cells_(problem.data.matrix, problem.data.groups, problem.standardize),
      half_of_cells_(all_cells_.random_half(seed_key(options).with("half of the cells"))) {
  check_posterior_size(problem.screening.keep, problem.data.groups.count(), sampler_);
}

const Posterior& TargetSampler::sample(int target, std::span<const int> predictors) const {
  return sample_on(all_cells_, streams_, target, predictors);
}

const Posterior& TargetSampler::sample_half(int target, std::span<const int> predictors) const {
  return sample_on(half_of_cells_, streams_.with("half"), target, predictors);
}

const Posterior& TargetSampler::sample_on(const RegressionBuilder& cells, const Key& streams, int target,
                                          std::span<const int> predictors) const {
  thread_local Posterior posterior;
  sample_posterior(cells.build(target, predictors), lambdas_.model_for(model_, target, predictors), sampler_,
                   streams.with("target", problem_.data.genes[target]), posterior);
  return posterior;
}

Key TargetSampler::posterior_key() const {
  return lambdas_.hashed_into(problem_.key.with("streams", streams_)
                                  .with("burn_in", sampler_.burn_in)
                                  .with("draws", sampler_.draws)
                                  .with("chains", sampler_.chains));
}

}  // namespace tvnet
