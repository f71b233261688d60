#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "model/kernels/lane_random.hpp"
#include "model/priors/prior_draw.hpp"

namespace tvnet {

/// A tridiagonal prior precision for each path, as the quadratic form
///
///     sum_t level[t] b_t^2 + sum_t step[t] (b_t+1 - b_t)^2.
///
/// Both hold T rows (see kernels.hpp) of numbers that are not negative. The last row of `step` is 0.
struct PathPrecision {
  AlignedVector<float> level;
  AlignedVector<float> step;
};

/// What the data say about path j, given all else: the log likelihood is sum_t shift[t] b_t - precision[t]
/// b_t^2 / 2.
struct PathLikelihood {
  std::span<const double> precision;
  std::span<const double> shift;
};

/// What the latent variables say about lambda: their log density is shape log(lambda^2) - lambda^2 spread /
/// 2, exactly or in value and slope at the current lambda.
struct LambdaEvidence {
  double shape = 0;
  double spread = 0;
};

/// The latent variables of all paths of one chain, and their updates.
class Prior {
 public:
  Prior(const ModelOptions& model, const TimeGroups& groups, int predictors);
  Prior(const Prior&) = delete;
  Prior& operator=(const Prior&) = delete;
  virtual ~Prior() = default;

  /// Sets path j's latent variables to those of `path`, or to a guess where it has none.
  virtual void start(int j, const PathDraw& path) = 0;
  /// Updates the latent variables given the paths, which are T rows.
  virtual void update(const float* paths, LaneRandom& random) = 0;
  /// Null unless the paths are Gaussian given the latent variables.
  [[nodiscard]] virtual const PathPrecision* precision() const { return nullptr; }
  /// Updates path j in double precision.
  virtual void update_path(int j, const PathLikelihood& likelihood, std::span<double> path, Rng& rng) = 0;
  /// One row; empty when rho is fixed or absent.
  [[nodiscard]] virtual std::span<const float> rho() const { return {}; }
  /// Summed over the paths.
  [[nodiscard]] virtual LambdaEvidence lambda_evidence() const = 0;

  virtual void set_hyperparameters(double lambda, double k);

 protected:
  /// The sum over predictors of (lambda_j / lambda)^2 / precision[j].
  [[nodiscard]] double weighted_variances(const float* precision) const;

  const Kernels* kernels_ = &kernels();
  ModelOptions model_;
  int predictors_;
  int time_points_;
  int width_;
  /// lambda_j.
  AlignedVector<float> lambdas_;
};

/// A prior whose paths are Gaussian given its latent variables. `update` must fill `precision_`.
class GaussianPrior : public Prior {
 public:
  GaussianPrior(const ModelOptions& model, const TimeGroups& groups, int predictors);

  [[nodiscard]] const PathPrecision* precision() const final { return &precision_; }
  void update_path(int j, const PathLikelihood& likelihood, std::span<double> path, Rng& rng) final;

 protected:
  PathPrecision precision_;

 private:
  std::vector<double> links_;
};

struct PriorKind {
  std::string name;
  bool has_rho = true;
  /// False if the density is known only up to a constant that depends on lambda.
  bool normalised = true;
  /// As MethodTraits::revision.
  int revision = 1;
  /// Numbers that only this prior has. Mark a new one `listed_if_set`.
  std::vector<Parameter> parameters{};
  std::unique_ptr<Prior> (*make)(const ModelOptions& model, const TimeGroups& groups,
                                 int predictors) = nullptr;
  PathDraw (*draw)(const ModelOptions& model, const TimeGroups& groups, double lambda, Rng& rng) = nullptr;
  /// For a study's methods text, as those of a Description.
  std::string sentence{};
};

template <typename Derived>
std::unique_ptr<Prior> make_prior(const ModelOptions& model, const TimeGroups& groups, int predictors) {
  return std::make_unique<Derived>(model, groups, predictors);
}

const std::vector<PriorKind>& prior_kinds();
/// Throws InputError for an unknown name.
const PriorKind& prior_kind(const std::string& name);

/// lambda_j, kept inside the range that lambda itself may have.
double predictor_lambda(const ModelOptions& model, int j);

}  // namespace tvnet
