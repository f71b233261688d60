#pragma once

#include <memory>
#include <span>
#include <vector>

#include "model/sampler/coefficients.hpp"

namespace tvnet {

/// A value for every parameter of one regression.
struct ChainStart {
  NoiseState noise;
  /// One per predictor.
  std::vector<PathDraw> paths;
};

/// One Markov chain of the Gibbs sampler (the paper's Algorithm 1). The regression must outlive it.
///
/// The coefficients are updated in float. Should rounding in the residual sum of squares come within a
/// hundredth of tau's posterior standard deviation, as it can when data that are not standardised fit
/// almost perfectly, the chain goes on in double. That switch is the only allocation that a sweep can make.
class Chain {
 public:
  /// Starts from random paths: a prior-like draw, no larger than the data could support.
  Chain(const Regression& regression, const ModelOptions& model, const Key& key);
  Chain(const Regression& regression, const ModelOptions& model, const Key& key, const ChainStart& start);

  /// Updates every parameter once. Throws std::runtime_error if the state is no longer finite.
  void sweep();
  /// Call after set_response has changed the regression.
  void reload_response();

  /// T rows (see kernels.hpp).
  [[nodiscard]] std::span<const float> paths() const { return coefficients_->paths(); }
  [[nodiscard]] const NoiseState& noise() const { return noise_; }
  [[nodiscard]] const Prior& prior() const { return *prior_; }
  [[nodiscard]] Prior& prior() { return *prior_; }
  [[nodiscard]] bool in_double() const { return in_double_; }

 private:
  void update_intercepts();
  void update_tau();
  void update_coefficients();
  void sum_up();
  [[nodiscard]] double residual_squares() const;

  Rng rng_;
  LaneRandom random_;
  const Regression* regression_;
  int samples_;
  bool group_intercepts_;
  bool in_double_ = false;
  NoiseState noise_;
  FittedSums sums_;
  std::unique_ptr<Prior> prior_;
  std::unique_ptr<Coefficients> coefficients_;
};

}  // namespace tvnet
