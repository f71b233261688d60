#include "experiments/fit/target_sampler.hpp"

#include <fmt/core.h>

#include "model/error.hpp"
#include "model/posterior.hpp"
#include "model/regression.hpp"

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
  const int times = problem.data.groups.count();
  const double values = 1.0 * padded(problem.screening.keep) * times * sampler_.draws * sampler_.chains;
  if (values > max_stored_values) {
    throw InputError(fmt::format(
        "--chains {} of --draws {} for {} predictors at {} times would take {:.1f} GB a target, but "
        "the limit is {:.0f} GB. Lower one of them, or --screen",
        sampler_.chains, sampler_.draws, problem.screening.keep, times, values * sizeof(float) / 1e9,
        max_stored_values * sizeof(float) / 1e9));
  }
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
