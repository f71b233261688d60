#include "model/priors/scale_mixture.hpp"

#include <algorithm>
#include <numeric>

namespace tvnet {

ScaleMixture::ScaleMixture(const ModelOptions& model, const TimeGroups& groups, int predictors)
    : GaussianPrior(model, groups, predictors),
      norms_(width_),
      inverse_scales_(width_, 1),
      correlations_(model, groups, predictors) {}

void ScaleMixture::start(int j, const PathDraw& path) {
  const double mean_square =
      std::inner_product(path.b.begin(), path.b.end(), path.b.begin(), 0.0) / time_points_;
  const double scale = path.latent.empty() ? mean_square : path.latent.front();
  inverse_scales_[j] = static_cast<float>(1 / std::clamp<double>(scale, min_variance, max_variance));
  correlations_.start(j, path.rho);
}

void ScaleMixture::update(const float* paths, LaneRandom& random) {
  correlations_.norms(paths, norms_.data());
  update_scales(random);
  correlations_.update(paths, inverse_scales_.data(), model_.k, random);
  correlations_.fill(inverse_scales_.data(), precision_);
}

ScaleUpdate ScaleMixture::slice_update(double power, LaneRandom& random) {
  return {.width = width_,
          .power = static_cast<float>(power),
          .norm = norms_.data(),
          .lambda = lambdas_.data(),
          .uniforms = random.uniforms(slice_uniforms * width_),
          .precision = inverse_scales_.data()};
}

PathDraw draw_scaled_path(const ModelOptions& model, const TimeGroups& groups, double scale, Rng& rng) {
  PathDraw path = draw_ar1_path(model, groups, scale, rng);
  path.latent = {scale};
  return path;
}

}  // namespace tvnet
