#include <cmath>
#include <numbers>

#include "model/priors/scale_mixture.hpp"

namespace tvnet {
namespace {

/// s_j = (l_j / lambda)^2 with l_j half-Cauchy, which gives s_j a density proportional to
/// s^(-1/2) / (1 + lambda^2 s).
class HorseshoePrior final : public ScaleMixture {
 public:
  using ScaleMixture::ScaleMixture;

  /// l^2 ~ Gamma(1/2, rate w) with w ~ Gamma(1/2, 1), and the mean of w given l is 1 / (1 + l^2).
  [[nodiscard]] LambdaEvidence lambda_evidence() const override {
    double sum = 0;
    for (int j = 0; j < predictors_; ++j) sum += 2 / (1 + inverse_scales_[j] / (lambdas_[j] * lambdas_[j]));
    return {predictors_ / 2.0, sum / (model_.lambda * model_.lambda)};
  }

 private:
  void update_scales(LaneRandom& random) override {
    kernels_->update_cauchy_scale(slice_update(-(time_points_ + 1) / 2.0, random));
  }
};

PathDraw draw_horseshoe(const ModelOptions& model, const TimeGroups& groups, double lambda, Rng& rng) {
  const double sd = std::tan(std::numbers::pi / 2 * rng.uniform()) / lambda;
  return draw_scaled_path(model, groups, sd * sd, rng);
}

}  // namespace

PriorKind horseshoe_prior() {
  return {.name = "horseshoe",
          .make = make_prior<HorseshoePrior>,
          .draw = draw_horseshoe,
          .sentence =
              "Under the prior `horseshoe`, each coefficient's path was normal and autoregressive, with a "
              "half-Cauchy scale (after Carvalho, Polson and Scott, 2010)."};
}

}  // namespace tvnet
