#include <algorithm>
#include <cmath>

#include "model/kernels/copula_kernel.hpp"
#include "model/priors/correlations.hpp"
#include "model/priors/laplace_transform.hpp"

namespace tvnet {
namespace {

/// The paper's section 2.4: theta_j ~ N(0, R(rho_j)) and b = F^-1(Phi(theta)), with F the Laplace
/// distribution function. It is not conjugate. Each theta[t,j] is slice-sampled alone, and then the whole
/// path is shifted by one amount, the direction that single moves cannot travel when rho is near 1. rho_j is
/// updated given theta_j.
class CopulaPrior final : public Prior {
 public:
  CopulaPrior(const ModelOptions& model, const TimeGroups& groups, int predictors)
      : Prior(model, groups, predictors),
        correlations_(model, groups, predictors),
        stride_(copula_stride(time_points_)),
        theta_(at(predictors) + 1),
        value_(theta_),
        level_(theta_),
        step_(theta_),
        linear_(stride_),
        quadratic_(stride_),
        scratch_(3 * slice_tries * stride_),
        uniforms_(slice_uniforms * uniform_stride() + stride_, 0.5F),
        theta_rows_(time_points_ * width_),
        ones_(width_, 1),
        inverse_r_{theta_rows_, theta_rows_} {}

  void start(int j, const PathDraw& path) override {
    for (int t = 0; t < time_points_; ++t) set_value(at(j) + t, lambdas_[j] * path.b[t]);
    correlations_.start(j, path.rho);
  }

  void update(const float* /*paths*/, LaneRandom& random) override {
    for (int j = 0; j < predictors_; ++j) {
      for (int t = 0; t < time_points_; ++t)
        theta_rows_[t * width_ + j] = static_cast<float>(theta_[at(j) + t]);
    }
    correlations_.update(theta_rows_.data(), ones_.data(), model_.k, random);
    correlations_.fill(ones_.data(), inverse_r_);
    for (int j = 0; j < predictors_; ++j) {
      for (int t = 0; t < time_points_; ++t) {
        level_[at(j) + t] = inverse_r_.level[t * width_ + j];
        step_[at(j) + t] = inverse_r_.step[t * width_ + j];
      }
    }
    const int count = slice_uniforms * uniform_stride();
    const int batch = time_points_ * width_;
    for (int first = 0; first < count; first += batch) {
      const int size = std::min(batch, count - first);
      std::copy_n(random.uniforms(size), size, &uniforms_[first]);
    }
    // A chain may start thousands of standard deviations from the mode, so its first windows are also wide.
    constexpr int widened_sweeps = 64;
    widening_ = sweeps_ < widened_sweeps ? 1 << 2 * (sweeps_++ % 4) : 1;
  }

  void update_path(int j, const PathLikelihood& likelihood, std::span<double> path, Rng& /*rng*/) override {
    const double unit = 1.0 / lambdas_[j];
    for (int t = 0; t < time_points_; ++t) {
      linear_[t] = unit * likelihood.shift[t];
      quadratic_[t] = unit * unit / 2 * likelihood.precision[t];
    }
    kernel_({.times = time_points_,
             .linear = linear_.data(),
             .quadratic = quadratic_.data(),
             .level = &level_[at(j)],
             .step = &step_[at(j)],
             .theta = &theta_[at(j)],
             .value = &value_[at(j)],
             .uniforms = &uniforms_[j * (time_points_ + 1)],
             .uniform_stride = uniform_stride(),
             .widening = widening_,
             .scratch = scratch_.data()});
    for (int t = 0; t < time_points_; ++t) path[t] = unit * value_[at(j) + t];
  }

  [[nodiscard]] std::span<const float> rho() const override { return correlations_.rho(); }

  /// log p(b) = T log lambda - lambda sum |b| - theta' (R^-1 - I) theta / 2 + constant, and theta moves with
  /// log lambda at the rate g(theta) / g'(theta).
  [[nodiscard]] LambdaEvidence lambda_evidence() const override {
    double sum = 0;
    for (int j = 0; j < predictors_; ++j) {
      for (std::size_t i = at(j); i < at(j) + time_points_; ++i) {
        const double theta = theta_[i];
        const double pull =
            level_[i] * theta + step_[i - 1] * (theta - theta_[i - 1]) + step_[i] * (theta - theta_[i + 1]);
        sum += std::abs(value_[i]) + value_[i] / transform_->slope(theta) * (pull - theta);
      }
    }
    return {predictors_ * time_points_ / 2.0, sum / (model_.lambda * model_.lambda)};
  }

  /// b stays where it is, so theta moves.
  void set_hyperparameters(double lambda, double k) override {
    const double ratio = lambda / model_.lambda;
    for (int j = 0; j < predictors_; ++j) {
      for (std::size_t i = at(j); i < at(j) + time_points_; ++i) set_value(i, ratio * value_[i]);
    }
    Prior::set_hyperparameters(lambda, k);
  }

 private:
  /// Where path j starts, after a margin that the kernel reads.
  [[nodiscard]] std::size_t at(int j) const { return copula_lanes + static_cast<std::size_t>(j) * stride_; }
  [[nodiscard]] int uniform_stride() const { return predictors_ * (time_points_ + 1); }

  void set_value(std::size_t i, double value) {
    value_[i] = value;
    theta_[i] = transform_->inverse(value);
  }

  const LaplaceTransform* transform_ = &LaplaceTransform::instance();
  CopulaKernel kernel_ = copula_kernel();
  Correlations correlations_;
  int stride_;
  /// As in CopulaPath: these four for path after path, and the next three for the one in hand.
  AlignedVector<double> theta_;
  AlignedVector<double> value_;
  AlignedVector<double> level_;
  AlignedVector<double> step_;
  AlignedVector<double> linear_;
  AlignedVector<double> quadratic_;
  AlignedVector<double> scratch_;
  std::vector<float> uniforms_;
  int sweeps_ = 0;
  double widening_ = 1;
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

PriorKind copula_prior() {
  return {.name = "copula",
          .make = make_prior<CopulaPrior>,
          .draw = draw_copula,
          .sentence =
              "Under the prior `copula`, each coefficient's path had Laplace marginals, joined by an "
              "autoregressive Gaussian copula."};
}

}  // namespace tvnet
