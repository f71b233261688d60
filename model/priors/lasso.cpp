#include "model/priors/lasso.hpp"

namespace tvnet {
namespace {

PathDraw draw_lasso(const ModelOptions& /*model*/, const TimeGroups& groups, double lambda, Rng& rng) {
  PathDraw path{.b = std::vector<double>(groups.count())};
  for (double& b : path.b) b = draw_laplace_variable(lambda, rng);
  return path;
}

}  // namespace

double draw_laplace_variable(double lambda, Rng& rng) {
  const double size = rng.exponential() / lambda;
  return rng.uniform() < 0.5 ? -size : size;
}

void LassoPrior::update(const float* paths, LaneRandom& random) {
  const int count = time_points_ * width_;
  const float* normals = random.normals(count);
  const float* uniforms = random.uniforms(count);
  for (int row = 0; row < count; row += width_) {
    kernels_->draw_inverse_gaussian(width_, paths + row, lambdas_.data(), normals + row, uniforms + row,
                                    &precision_.level[row]);
  }
}

LambdaEvidence LassoPrior::lambda_evidence() const {
  LambdaEvidence evidence{.shape = static_cast<double>(predictors_) * time_points_};
  for (int t = 0; t < time_points_; ++t)
    evidence.spread += weighted_variances(precision_.level.data() + t * width_);
  return evidence;
}

PriorKind lasso_prior() {
  return {
      .name = "lasso",
      .has_rho = false,
      .make = make_prior<LassoPrior>,
      .draw = draw_lasso,
      .sentence =
          "Under the prior `lasso`, all coefficients were independent and Laplace (Park and Casella, 2008)."};
}

}  // namespace tvnet
