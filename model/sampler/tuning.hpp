#pragma once

#include <functional>
#include <span>
#include <vector>

#include "model/base/context.hpp"
#include "model/base/key.hpp"
#include "model/priors/options.hpp"

namespace tvnet {

struct Regression;

struct TuningOptions {
  /// A parameter that is not tuned keeps its value from the model options.
  bool tune_lambda = true;
  bool tune_k = true;
  int iterations = 200;
  /// Sweeps of every regression in one iteration.
  int sweeps = 10;
  /// Each regression's ModelOptions::lambda_factors, where they differ between regressions.
  std::vector<std::vector<double>> lambda_factors{};
};

struct TuningStep {
  double lambda = 0;
  double k = 0;
};

struct Tuning {
  /// The estimates: averages over the second half of the trace.
  double lambda = 0;
  double k = 0;
  std::vector<TuningStep> trace;
  /// The objective of EM at the estimates: the expected log prior density of a path's latent variables, up
  /// to a constant. The paper's grid is a picture of it.
  std::function<double(double lambda, double k)> objective;
};

/// Tuning holds all its regressions in memory. Throws InputError if so many would not fit.
void check_tuning_size(std::size_t regressions, int predictors, int time_points);

/// Whether the data can say anything about k.
bool can_tune_k(const ModelOptions& model, int time_points);

/// Chooses one lambda and one k for all the regressions by stochastic EM, starting from `model`. It uses the
/// prior that is really sampled. k stays as it is where there is no rho to learn it from.
Tuning tune_prior(std::span<const Regression> regressions, const ModelOptions& model,
                  const TuningOptions& options, const Key& key, Context& context);

}  // namespace tvnet
