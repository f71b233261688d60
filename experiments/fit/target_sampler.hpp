#pragma once

#include <span>

#include "experiments/fit/fit.hpp"
#include "experiments/fit/pair_lambdas.hpp"
#include "experiments/fit/problem.hpp"
#include "experiments/fit/regression_builder.hpp"

namespace tvnet {

struct Posterior;

/// Samples the posteriors of a problem's targets. A target's random streams are keyed by the seed, the model
/// and its name, so its draws depend on no other target, thread or file format.
class TargetSampler {
 public:
  /// The problem must outlive the sampler. Throws InputError if a target's draws would be too many to hold.
  TargetSampler(const FitOptions& options, FitProblem& problem);

  /// Safe to call from several threads. The result is the calling thread's, until its next call.
  [[nodiscard]] const Posterior& sample(int target, std::span<const int> predictors) const;
  /// The same on the random half of the cells that the stability check uses.
  [[nodiscard]] const Posterior& sample_half(int target, std::span<const int> predictors) const;

  /// A hash of all that decides the draws.
  [[nodiscard]] Key posterior_key() const;

 private:
  [[nodiscard]] const Posterior& sample_on(const RegressionBuilder& cells, const Key& streams, int target,
                                           std::span<const int> predictors) const;

  const FitProblem& problem_;
  ModelOptions model_;
  SamplerOptions sampler_;
  PairLambdas lambdas_;
  Key streams_;
  RegressionBuilder all_cells_;
  RegressionBuilder half_of_cells_;
};

}  // namespace tvnet
