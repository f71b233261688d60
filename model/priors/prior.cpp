#include "model/priors/prior.hpp"

#include <algorithm>
#include <cmath>

namespace tvnet {

double predictor_lambda(const ModelOptions& model, int j) {
  const double factor = j < std::ssize(model.lambda_factors) ? model.lambda_factors[j] : 1;
  return std::clamp(model.lambda * factor, min_lambda, max_lambda);
}

Prior::Prior(const ModelOptions& model, const TimeGroups& groups, int predictors)
    : model_(model),
      predictors_(predictors),
      time_points_(groups.count()),
      width_(padded(predictors)),
      lambdas_(width_) {
  Prior::set_hyperparameters(model.lambda, model.k);
}

void Prior::set_hyperparameters(double lambda, double k) {
  model_.lambda = lambda;
  model_.k = k;
  for (int j = 0; j < width_; ++j) lambdas_[j] = static_cast<float>(predictor_lambda(model_, j));
}

double Prior::weighted_variances(const float* precision) const {
  double sum = 0;
  for (int j = 0; j < predictors_; ++j) sum += lambdas_[j] / precision[j] * lambdas_[j];
  return sum / (model_.lambda * model_.lambda);
}

GaussianPrior::GaussianPrior(const ModelOptions& model, const TimeGroups& groups, int predictors)
    : Prior(model, groups, predictors),
      precision_{AlignedVector<float>(time_points_ * width_, 1), AlignedVector<float>(time_points_ * width_)},
      links_(time_points_) {}

// Eliminates forwards, and draws backwards. `own` is the precision of b_t given the earlier times.
void GaussianPrior::update_path(int j, const PathLikelihood& likelihood, std::span<double> path, Rng& rng) {
  double passed_precision = 0;
  double passed_shift = 0;
  for (int t = 0; t < time_points_; ++t) {
    const double step = precision_.step[t * width_ + j];
    const double own = precision_.level[t * width_ + j] + likelihood.precision[t] + passed_precision;
    const double shift = likelihood.shift[t] + passed_shift;
    const double variance = 1 / (own + step);
    links_[t] = step * variance;
    path[t] = shift * variance + std::sqrt(variance) * rng.normal();
    passed_precision = links_[t] * own;
    passed_shift = links_[t] * shift;
  }
  for (int t = time_points_ - 2; t >= 0; --t) path[t] += links_[t] * path[t + 1];
}

}  // namespace tvnet
