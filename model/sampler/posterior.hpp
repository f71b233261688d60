#pragma once

#include <cstdint>

#include <array>
#include <vector>
#include "model/base/context.hpp"
#include "model/base/key.hpp"
#include "model/priors/options.hpp"
#include "model/sampler/draws.hpp"

namespace tvnet {

struct Regression;

/// The stored draws of one regression. Reuse one object across targets: it keeps its memory.
struct Posterior {
  int predictors = 0;
  int time_points = 0;
  int chains = 0;
  /// 1, or T with an intercept per group.
  int intercepts = 0;
  /// False when rho is fixed or the prior has none; `rho` is then empty.
  bool has_rho = false;

  /// b[t,j] is quantity `coefficient(t, j)`. The quantities in between are padding.
  Draws coefficients;
  /// rho_j is quantity j.
  Draws rho;
  /// tau is quantity 0, and the intercepts follow it.
  Draws scalars;
  /// The sums of `add_path_means` over each half of the draws. Empty unless the sampler was asked for means.
  std::array<std::vector<double>, 2> mean_sums;

  [[nodiscard]] int coefficient(int t, int j) const { return t * padded(predictors) + j; }
  /// A quantile of each coefficient: predictor after predictor, each with its T values.
  [[nodiscard]] std::vector<float> path_quantiles(double probability, DrawPart part = DrawPart::all) const;
  /// The estimate, in the same order: the means if the sampler was asked for them, and else the medians.
  [[nodiscard]] std::vector<float> path_estimates(DrawPart part = DrawPart::all) const;
};

/// Throws InputError if a posterior of this size would store more than 10^9 values, which take 4 GB.
void check_posterior_size(int predictors, int time_points, const SamplerOptions& sampler);

/// Runs the chains one after another, each on a stream made from `key` and its number. Throws InputError for
/// bad options and std::runtime_error if a chain leaves the finite numbers.
void sample_posterior(const Regression& regression, const ModelOptions& model, const SamplerOptions& sampler,
                      const Key& key, Posterior& posterior, const Context& context = Context());

}  // namespace tvnet
