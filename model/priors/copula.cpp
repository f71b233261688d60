#include <algorithm>
#include <cmath>

#include "model/priors/correlations.hpp"
#include "model/priors/laplace_transform.hpp"

namespace tvnet {
namespace {

/// Neal's (2003) slice sampler with stepping out, from 0. Returns the move.
template <typename LogDensity>
double slice_move(double window, Rng& rng, const LogDensity& log_density) {
  constexpr int max_steps = 64;
  constexpr int max_shrinks = 200;
  const double level = log_density(0.0) - rng.exponential();
  double left = -window * rng.uniform();
  double right = left + window;
  int left_steps = static_cast<int>(rng.bits() % max_steps);
  int right_steps = max_steps - 1 - left_steps;
  for (; left_steps > 0 && log_density(left) > level; --left_steps) left -= window;
  for (; right_steps > 0 && log_density(right) > level; --right_steps) right += window;
  for (int i = 0; i < max_shrinks; ++i) {
    const double move = left + (right - left) * rng.uniform();
    if (log_density(move) > level) return move;
    (move < 0 ? left : right) = move;
  }
  return 0;
}

/// The paper's section 2.4: theta_j ~ N(0, R(rho_j)) and b = F^-1(Phi(theta)), with F the Laplace
/// distribution function. It is not conjugate. Each theta[t,j] is slice-sampled alone, and then the whole
/// path is shifted by one amount, the direction that single moves cannot travel when rho is near 1. rho_j is
/// updated given theta_j.
class CopulaPrior final : public Prior {
 public:
  CopulaPrior(const ModelOptions& model, const TimeGroups& groups, int predictors)
      : Prior(model, groups, predictors),
        correlations_(model, groups, predictors),
        theta_(static_cast<std::size_t>(predictors) * time_points_),
        theta_rows_(time_points_ * width_),
        ones_(width_, 1),
        inverse_r_{theta_rows_, theta_rows_} {}

  void start(int j, const PathDraw& path) override {
    for (int t = 0; t < time_points_; ++t) theta(j)[t] = transform_->inverse(lambdas_[j] * path.b[t]);
    correlations_.start(j, path.rho);
  }

  void update(const float* /*paths*/, LaneRandom& random) override {
    for (int j = 0; j < predictors_; ++j) {
      for (int t = 0; t < time_points_; ++t) theta_rows_[t * width_ + j] = static_cast<float>(theta(j)[t]);
    }
    correlations_.update(theta_rows_.data(), ones_.data(), model_.k, random);
    correlations_.fill(ones_.data(), inverse_r_);
  }

  void update_path(int j, const PathLikelihood& likelihood, std::span<double> path, Rng& rng) override {
    for (int t = 0; t < time_points_; ++t) shift_times(j, t, t + 1, likelihood, rng);
    if (time_points_ > 1) shift_times(j, 0, time_points_, likelihood, rng);
    for (int t = 0; t < time_points_; ++t) path[t] = (*transform_)(theta(j)[t]) / lambdas_[j];
  }

  [[nodiscard]] std::span<const float> rho() const override { return correlations_.rho(); }

  /// log p(b) = T log lambda - lambda sum |b| - theta' (R^-1 - I) theta / 2 + constant, and theta moves with
  /// log lambda at the rate g(theta) / g'(theta).
  [[nodiscard]] LambdaEvidence lambda_evidence() const override {
    double sum = 0;
    for (int j = 0; j < predictors_; ++j) {
      for (int t = 0; t < time_points_; ++t) {
        const double value = theta_[j * time_points_ + t];
        const double g = (*transform_)(value);
        sum += std::abs(g) + g / transform_->slope(value) * (prior_along(j, t, t + 1).slope - value);
      }
    }
    return {predictors_ * time_points_ / 2.0, sum / (model_.lambda * model_.lambda)};
  }

  /// b stays where it is, so theta moves.
  void set_hyperparameters(double lambda, double k) override {
    const double ratio = lambda / model_.lambda;
    for (double& value : theta_) value = transform_->inverse(ratio * (*transform_)(value));
    Prior::set_hyperparameters(lambda, k);
  }

 private:
  /// Minus the log prior density, as slope x + curvature x^2 / 2.
  struct Quadratic {
    double slope = 0;
    double curvature = 0;
  };

  double* theta(int j) { return &theta_[j * time_points_]; }

  /// Along the direction that adds x to theta at times `first` to `end` - 1.
  [[nodiscard]] Quadratic prior_along(int j, int first, int end) const {
    const double* values = &theta_[j * time_points_];
    Quadratic along;
    const auto add = [&along](double weight, double distance) {
      along.slope += weight * distance;
      along.curvature += weight;
    };
    for (int t = first; t < end; ++t) add(inverse_r_.level[t * width_ + j], values[t]);
    if (first > 0) add(inverse_r_.step[(first - 1) * width_ + j], values[first] - values[first - 1]);
    if (end < time_points_) add(inverse_r_.step[(end - 1) * width_ + j], values[end - 1] - values[end]);
    return along;
  }

  void shift_times(int j, int first, int end, const PathLikelihood& likelihood, Rng& rng) {
    double* values = theta(j);
    const double unit = 1.0 / lambdas_[j];
    const Quadratic prior = prior_along(j, first, end);
    double curvature = prior.curvature;
    for (int t = first; t < end; ++t) curvature += 2 * unit * unit * likelihood.precision[t];
    const double move = slice_move(5 / std::sqrt(curvature), rng, [&](double x) {
      double log_density = -x * (prior.slope + x * prior.curvature / 2);
      for (int t = first; t < end; ++t) {
        const double b = unit * (*transform_)(values[t] + x);
        log_density += b * (likelihood.shift[t] - b * likelihood.precision[t] / 2);
      }
      return log_density;
    });
    for (int t = first; t < end; ++t) values[t] += move;
  }

  const LaplaceTransform* transform_ = &LaplaceTransform::instance();
  Correlations correlations_;
  /// Path after path.
  std::vector<double> theta_;
  AlignedVector<float> theta_rows_;
  AlignedVector<float> ones_;
  PathPrecision inverse_r_;
};

PathDraw draw_copula(const ModelOptions& model, const TimeGroups& groups, double lambda, Rng& rng) {
  PathDraw path = draw_ar1_path(model, groups, 1, rng);
  for (double& b : path.b) b = LaplaceTransform::instance()(b) / lambda;
  return path;
}

}  // namespace

PriorKind copula_prior() { return {.name = "copula", .make = make_prior<CopulaPrior>, .draw = draw_copula}; }

}  // namespace tvnet
