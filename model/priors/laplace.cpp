#include "model/priors/scale_mixture.hpp"

namespace tvnet {
namespace {

/// Laplace marginals: s_j ~ Exp(rate lambda^2 / 2). Given the rest, s_j is generalised inverse Gaussian, with
/// density proportional to s^(-T/2) exp(-(lambda^2 s + q_j / s) / 2).
class LaplacePrior final : public ScaleMixture {
 public:
  using ScaleMixture::ScaleMixture;

  [[nodiscard]] LambdaEvidence lambda_evidence() const override {
    return {static_cast<double>(predictors_), weighted_variances(inverse_scales_.data())};
  }

 private:
  void update_scales(LaneRandom& random) override {
    kernels_->update_exponential_scale(slice_update(-time_points_ / 2.0, random));
  }
};

PathDraw draw_laplace(const ModelOptions& model, const TimeGroups& groups, double lambda, Rng& rng) {
  return draw_scaled_path(model, groups, 2 * rng.exponential() / (lambda * lambda), rng);
}

}  // namespace

PriorKind laplace_prior() {
  return {.name = "laplace",
          .make = make_prior<LaplacePrior>,
          .draw = draw_laplace,
          .sentence =
              "Under the prior `laplace`, each coefficient's path was normal and autoregressive, with an "
              "exponential variance, which gives Laplace marginals."};
}

}  // namespace tvnet
