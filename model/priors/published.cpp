#include "model/priors/scale_mixture.hpp"

namespace tvnet {
namespace {

/// The prior that the paper's Algorithm 1 samples: s_j ~ Gamma((T + 1) / 2, rate lambda^2 / 2). Given the
/// rest, 1 / s_j is inverse Gaussian with mean lambda / sqrt(q_j) and shape lambda^2.
class PublishedPrior final : public ScaleMixture {
 public:
  using ScaleMixture::ScaleMixture;

  [[nodiscard]] LambdaEvidence lambda_evidence() const override {
    return {predictors_ * (time_points_ + 1) / 2.0, weighted_variances(inverse_scales_.data())};
  }

 private:
  void update_scales(LaneRandom& random) override {
    const float* normals = random.normals(width_);
    kernels_->draw_inverse_gaussian(width_, norms_.data(), lambdas_.data(), normals, random.uniforms(width_),
                                    inverse_scales_.data());
  }
};

PathDraw draw_published(const ModelOptions& model, const TimeGroups& groups, double lambda, Rng& rng) {
  return draw_scaled_path(model, groups, 2 * rng.gamma((groups.count() + 1) / 2.0) / (lambda * lambda), rng);
}

}  // namespace

PriorKind published_prior() {
  return {.name = "published",
          .make = make_prior<PublishedPrior>,
          .draw = draw_published,
          .sentence =
              "Under the prior `published`, each coefficient's path was normal and autoregressive, with a "
              "gamma-distributed variance, as in that paper's Algorithm 1."};
}

}  // namespace tvnet
