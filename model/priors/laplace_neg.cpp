#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/base/error.hpp"
#include "model/priors/lasso.hpp"

namespace tvnet {
namespace {

/// The paper's comparison prior (Shimamura et al., 2016): the lasso's density times a
/// normal-exponential-gamma density on each difference d,
///
///     d ~ N(0, v),   v ~ Exp(rate psi),   psi ~ Gamma(neg_shape, rate neg_scale^2).
///
/// Given psi, d is Laplace with lambda = sqrt(2 psi), so 1 / v is inverse Gaussian as in the lasso. Given v,
/// psi ~ Gamma(neg_shape + 1, rate neg_scale^2 + v). A draw's latent variables are its psi.
class LaplaceNegPrior final : public LassoPrior {
 public:
  LaplaceNegPrior(const ModelOptions& model, const TimeGroups& groups, int predictors)
      : LassoPrior(model, groups, predictors),
        shape_(own_value(model, "neg_shape")),
        scale_(own_value(model, "neg_scale")),
        differences_((time_points_ - 1) * width_),
        step_lambdas_(differences_.size(), static_cast<float>(std::sqrt(2 * shape_) / scale_)) {}

  void start(int j, const PathDraw& path) override {
    for (std::size_t t = 0; t < path.latent.size(); ++t) {
      step_lambdas_[t * width_ + j] = static_cast<float>(std::sqrt(2 * path.latent[t]));
    }
  }

  void update(const float* paths, LaneRandom& random) override {
    LassoPrior::update(paths, random);
    const int count = static_cast<int>(differences_.size());
    std::transform(paths + width_, paths + width_ + count, paths, differences_.begin(), std::minus());
    const float* normals = random.normals(count);
    kernels_->draw_inverse_gaussian(count, differences_.data(), step_lambdas_.data(), normals,
                                    random.uniforms(count), precision_.step.data());
    normals = random.normals(count);
    kernels_->update_gamma_rate(count, static_cast<float>(shape_ + 1), static_cast<float>(scale_ * scale_),
                                precision_.step.data(), normals, random.uniforms(count),
                                step_lambdas_.data());
  }

 private:
  double shape_;
  double scale_;
  AlignedVector<float> differences_;
  /// sqrt(2 psi).
  AlignedVector<float> step_lambdas_;
};

/// Adds one time to a path by rejection. Either factor of the density can propose the new value, and the
/// other, over its maximum, is then the chance to accept.
bool extend_neg_path(double shape, double scale, double lambda, bool propose_difference, PathDraw& path,
                     Rng& rng) {
  const double rate = scale * scale;
  // The density of d given psi is proportional to sqrt(psi) exp(-sqrt(2 psi) |d|). Where d is not drawn from
  // it, sqrt(psi) moves into the law of psi.
  const double psi = rng.gamma(shape + (propose_difference ? 0 : 0.5)) / rate;
  const double step_lambda = std::sqrt(2 * psi);
  const double before = path.b.back();
  const double b = propose_difference ? before + draw_laplace_variable(step_lambda, rng)
                                      : draw_laplace_variable(lambda, rng);
  path.b.push_back(b);
  path.latent.push_back(psi);
  return rng.exponential() > (propose_difference ? lambda * std::abs(b) : step_lambda * std::abs(b - before));
}

PathDraw draw_laplace_neg(const ModelOptions& model, const TimeGroups& groups, double lambda, Rng& rng) {
  constexpr int max_attempts = 10'000'000;
  const double shape = own_value(model, "neg_shape");
  const double scale = own_value(model, "neg_scale");
  PathDraw path;
  for (int attempt = 0; attempt < max_attempts; ++attempt) {
    path.b.assign(1, draw_laplace_variable(lambda, rng));
    path.latent.clear();
    bool accepted = true;
    while (accepted && std::ssize(path.b) < groups.count())
      accepted = extend_neg_path(shape, scale, lambda, attempt % 2 == 0, path, rng);
    if (accepted) return path;
  }
  throw InputError(fmt::format("an exact draw from laplace-neg is out of reach for {} time points; use fewer",
                               groups.count()));
}

}  // namespace

PriorKind laplace_neg_prior() {
  return {
      .name = "laplace-neg",
      .has_rho = false,
      .normalised = false,
      .parameters =
          {{.key = "neg_shape",
            .fallback = 1.0,
            .min = 0.01,
            .max = 1000,
            .help = "laplace-neg: the shape of the prior on differences"},
           {.key = "neg_scale", .fallback = 0.1, .min = 1e-6, .max = 1e6, .help = "laplace-neg: its scale"}},
      .make = make_prior<LaplaceNegPrior>,
      .draw = draw_laplace_neg,
      .sentence =
          "Under the prior `laplace-neg`, each coefficient had a Laplace density, and each step over time a "
          "normal-exponential-gamma density of shape {neg_shape} and scale {neg_scale}."};
}

}  // namespace tvnet
