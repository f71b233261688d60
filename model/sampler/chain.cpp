#include "model/sampler/chain.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/base/error.hpp"
#include "model/data/regression.hpp"
#include "model/priors/correlations.hpp"

namespace tvnet {
namespace {

/// Sums of squares above this could overflow in products of floats.
constexpr double max_float_squares = 1e14;

double predictor_squares(const Regression& regression) {
  double sum = 0;
  for (const Eigen::MatrixXd& gram : regression.gram) sum += gram.trace();
  return sum;
}

ChainStart random_start(const Regression& regression, const ModelOptions& model, const Key& key) {
  Rng rng(key.with("start"));
  ChainStart start{.noise = {.tau = (regression.groups.samples() + 2) / (regression.yy.sum() + 2),
                             .intercepts = std::vector<double>(regression.time_points())},
                   .paths = {}};
  // At this variance the fitted values are about as large as the response.
  const double supported = (regression.yy.sum() + 1) / (predictor_squares(regression) + 1);
  for (int j = 0; j < regression.predictors(); ++j) {
    const double lambda = predictor_lambda(model, j);
    start.paths.push_back(
        draw_ar1_path(model, regression.groups, std::min(supported, 2 / (lambda * lambda)), rng));
  }
  return start;
}

}  // namespace

Chain::Chain(const Regression& regression, const ModelOptions& model, const Key& key)
    : Chain(regression, model, key, random_start(regression, model, key)) {}

Chain::Chain(const Regression& regression, const ModelOptions& model, const Key& key, const ChainStart& start)
    : rng_(key),
      random_(rng_, std::max(regression.time_points(), slice_uniforms) * padded(regression.predictors())),
      regression_(&regression),
      samples_(regression.groups.samples()),
      group_intercepts_(model.group_intercepts),
      noise_(start.noise),
      sums_{.fitted = std::vector<double>(regression.time_points())},
      prior_(prior_kind(model.prior).make(model, regression.groups, regression.predictors())) {
  const int predictors = regression.predictors();
  if (!model.lambda_factors.empty() && std::ssize(model.lambda_factors) != predictors) {
    throw InputError(fmt::format("there are {} factors on lambda for {} predictors",
                                 model.lambda_factors.size(), predictors));
  }
  std::vector<float> paths(regression.time_points() * padded(predictors));
  for (int j = 0; j < predictors; ++j) {
    prior_->start(j, start.paths[j]);
    for (int t = 0; t < regression.time_points(); ++t)
      paths[t * padded(predictors) + j] = static_cast<float>(start.paths[j].b[t]);
  }
  in_double_ = prior_->precision() == nullptr ||
               regression.yy.sum() + predictor_squares(regression) > max_float_squares;
  coefficients_ = in_double_ ? make_double_coefficients(regression, paths)
                             : make_short_path_coefficients(regression, paths);
  sum_up();
}

void Chain::sweep() {
  update_intercepts();
  update_tau();
  prior_->update(coefficients_->paths().data(), random_);
  update_coefficients();
}

void Chain::reload_response() {
  coefficients_->reload_response();
  sum_up();
}

// a ~ N(0, 1), so given the rest it is normal with precision 1 + n tau, over the n samples that share it.
void Chain::update_intercepts() {
  const int time_points = regression_->time_points();
  const int sharing = group_intercepts_ ? 1 : time_points;
  for (int first = 0; first < time_points; first += sharing) {
    double samples = 0;
    double residual_sum = 0;
    for (int t = first; t < first + sharing; ++t) {
      samples += regression_->groups.sizes[t];
      residual_sum += regression_->y_sum[t] - sums_.fitted[t];
    }
    const double variance = 1 / (1 + samples * noise_.tau);
    const double intercept = variance * noise_.tau * residual_sum + std::sqrt(variance) * rng_.normal();
    std::fill_n(noise_.intercepts.begin() + first, sharing, intercept);
  }
}

// tau ~ Gamma(1, 1), so given the rest it is Gamma(1 + n / 2, rate 1 + RSS / 2).
void Chain::update_tau() {
  const double shape = 1 + samples_ / 2.0;
  noise_.tau = rng_.gamma(shape) / (1 + residual_squares() / 2);
}

void Chain::update_coefficients() {
  coefficients_->update(noise_, *prior_, random_, rng_);
  sum_up();
}

double Chain::residual_squares() const {
  double sum = sums_.change_in_squares;
  for (int t = 0; t < regression_->time_points(); ++t) {
    const double a = noise_.intercepts[t];
    sum += regression_->yy[t] +
           a * (a * regression_->groups.sizes[t] - 2 * (regression_->y_sum[t] - sums_.fitted[t]));
  }
  return std::max(sum, 0.0);
}

void Chain::sum_up() {
  coefficients_->sum_up(sums_);
  if (!std::isfinite(sums_.change_in_squares) || !(noise_.tau > 0)) {
    throw std::runtime_error("the chain has left the finite numbers; standardise the data, or raise lambda");
  }
  // tau's relative standard deviation is sqrt(2 / (n + 2)), and its relative error rounding / (2 + RSS).
  const double relative_error = sums_.rounding / (2 + residual_squares());
  if (!in_double_ && relative_error * relative_error * (samples_ + 2) > 2e-4) {
    coefficients_ = make_double_coefficients(*regression_, coefficients_->paths());
    in_double_ = true;
    coefficients_->sum_up(sums_);
  }
}

}  // namespace tvnet
