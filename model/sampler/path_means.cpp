#include "model/sampler/path_means.hpp"

#include "model/kernels/aligned.hpp"
#include "model/priors/prior.hpp"
#include "model/sampler/coefficients.hpp"

namespace tvnet {

void add_path_means(const Regression& regression, const Chain& chain, std::span<double> sums) {
  const int predictors = regression.predictors();
  const int times = regression.time_points();
  const auto rows = [&](const float* values) -> Eigen::ArrayXXd {
    return Eigen::Map<const Eigen::ArrayXXf>(values, padded(predictors), times)
        .topRows(predictors)
        .cast<double>();
  };
  Eigen::Map<Eigen::ArrayXXd> total(sums.data(), times, predictors);
  const Eigen::ArrayXXd b = rows(chain.paths().data());
  const PathPrecision* prior = chain.prior().precision();
  if (prior == nullptr) {
    total += b.transpose();
    return;
  }

  // As GaussianPrior::update_path without its noise, for all predictors at once.
  const NoiseState& noise = chain.noise();
  const Eigen::ArrayXXd step = rows(prior->step.data());
  Eigen::ArrayXXd own = rows(prior->level.data());
  Eigen::ArrayXXd shift(predictors, times);
  Eigen::ArrayXXd links(predictors, times);
  for (int t = 0; t < times; ++t) {
    const Eigen::MatrixXd& gram = regression.gram[t];
    shift.col(t).matrix().noalias() = gram * b.col(t).matrix();
    shift.col(t) =
        noise.tau * (regression.xy.col(t).array() - noise.intercepts[t] * regression.x_sum.col(t).array() -
                     shift.col(t) + gram.diagonal().array() * b.col(t));
    own.col(t) += noise.tau * gram.diagonal().array();
    if (t > 0) {
      own.col(t) += links.col(t - 1) * own.col(t - 1);
      shift.col(t) += links.col(t - 1) * shift.col(t - 1);
    }
    links.col(t) = step.col(t) / (own.col(t) + step.col(t));
  }
  shift /= own + step;
  for (int t = times - 2; t >= 0; --t) shift.col(t) += links.col(t) * shift.col(t + 1);
  total += shift.transpose();
}

}  // namespace tvnet
