#pragma once

#include "model/priors/prior.hpp"

namespace tvnet {

/// The Bayesian lasso (Park and Casella, 2008): each b[t,j] ~ N(0, s) with its own s ~ Exp(rate lambda^2 /
/// 2). Given b, 1 / s is inverse Gaussian with mean lambda / |b| and shape lambda^2.
class LassoPrior : public GaussianPrior {
 public:
  using GaussianPrior::GaussianPrior;

  void start(int /*j*/, const PathDraw& /*path*/) override {}
  void update(const float* paths, LaneRandom& random) override;
  [[nodiscard]] LambdaEvidence lambda_evidence() const override;
};

/// A Laplace variable with density lambda / 2 exp(-lambda |x|).
double draw_laplace_variable(double lambda, Rng& rng);

}  // namespace tvnet
