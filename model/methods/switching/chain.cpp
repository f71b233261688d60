#include "model/methods/switching/chain.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace tvnet {
namespace {

/// A path whose activity is below this is idle. At 0.1 a sweep takes half the time, but the ranking suffers.
constexpr double idle_activity = 0.03;
/// Predictors are look-alikes from this correlation on, each with its closest few.
constexpr double look_alike_correlation = 0.4;
constexpr int most_look_alikes = 3;

void negate(SwitchingPath& path) {
  for (EdgeState& state : path.states) state = -state;
  for (double& value : path.values) value = -value;
}

}  // namespace

SwitchingChain::SwitchingChain(const GroupCorrelations& data, const SwitchingPrior& prior,
                               std::vector<double> odds, const Key& key)
    : filter_(prior),
      rng_(key),
      data_(&data),
      prior_(&prior),
      odds_(std::move(odds)),
      order_(data.predictors()),
      proposal_(data.times()),
      noise_(data.degrees),
      squares_(data.times()),
      activity_(data.predictors(), 1) {
  std::vector<double> strength(data.predictors());
  for (int j = 0; j < data.predictors(); ++j) {
    for (int t = 0; t < data.times(); ++t) strength[j] += data.degrees[t] * data.xy(j, t) * data.xy(j, t);
  }
  std::iota(order_.begin(), order_.end(), 0);
  std::ranges::stable_sort(order_, std::greater(), [&](int j) { return strength[j]; });
  find_look_alikes();
  restart(std::vector(data.predictors(), proposal_), noise_);
}

void SwitchingChain::find_look_alikes() {
  const int count = data_->predictors();
  const double degrees = std::accumulate(data_->degrees.begin(), data_->degrees.end(), 0.0);
  if (degrees == 0) return;
  Eigen::MatrixXd pooled = Eigen::MatrixXd::Zero(count, count);
  for (int t = 0; t < data_->times(); ++t) pooled += data_->xx[t] * (data_->degrees[t] / degrees);
  if (!data_->standardized) {
    const Eigen::VectorXd scales = pooled.diagonal().array().max(1e-12).rsqrt();
    pooled = scales.asDiagonal() * pooled * scales.asDiagonal();
  }
  pooled.diagonal().setZero();
  for (const int j : order_) {
    for (int found = 0; found < most_look_alikes; ++found) {
      int i = 0;
      if (pooled.col(j).cwiseAbs().maxCoeff(&i) < look_alike_correlation) break;
      look_alikes_.push_back({j, i, pooled(i, j) > 0 ? 1 : -1});
      pooled(i, j) = pooled(j, i) = 0;
    }
  }
}

void SwitchingChain::restart(std::vector<SwitchingPath> paths, GroupNoise noise) {
  noise_ = std::move(noise);
  residual_ = data_->xy;
  own_squares_.resize(data_->times(), data_->predictors());
  for (int t = 0; t < data_->times(); ++t) own_squares_.row(t) = data_->xx[t].diagonal();
  paths_.assign(paths.size(), SwitchingPath(data_->times()));
  ever_on_.assign(paths.size(), false);
  for (int j = 0; j < data_->predictors(); ++j) {
    proposal_ = std::move(paths[j]);
    accept_proposal(j, std::ranges::any_of(proposal_.states, std::identity()));
  }
}

void SwitchingChain::burn_in(int sweeps) {
  burning_in_ = true;
  for (int i = 0; i < sweeps; ++i) sweep();
  burning_in_ = false;
}

void SwitchingChain::sweep(const Visitor& visitor) {
  update_noise();
  for (const int j : order_) {
    if (activity_[j] >= idle_activity || (sweeps_ + j) % idle_period == 0) update_path(j, visitor);
  }
  for (const LookAlikes& pair : look_alikes_) offer_swap(pair);
  ++sweeps_;
}

void SwitchingChain::update_noise() {
  squares_ = data_->yy;
  for (int j = 0; j < data_->predictors(); ++j) {
    if (!ever_on_[j]) continue;
    for (int t = 0; t < data_->times(); ++t)
      squares_[t] -= paths_[j].values[t] * (data_->xy(j, t) + residual_(j, t));
  }
  noise_.update(squares_, rng_);
}

void SwitchingChain::update_path(int j, const Visitor& visitor) {
  for (int t = 0; t < data_->times(); ++t) {
    const double own = own_squares_(t, j);
    filter_.set_estimate(t, own > 0 ? residual_(j, t) / own + paths_[j].values[t] : 0,
                         noise_.information(t) * own);
  }
  filter_.filter(odds_[j]);
  if (burning_in_) activity_[j] = std::max(filter_.ever_on(), 0.7 * activity_[j]);
  const bool ever_on = filter_.draw(proposal_, rng_);
  if (ever_on || ever_on_[j]) accept_proposal(j, ever_on);
  if (!visitor) return;
  filter_.smooth();
  visitor(j, filter_, paths_[j]);
}

void SwitchingChain::accept_proposal(int j, bool ever_on) {
  for (int t = 0; t < data_->times(); ++t) {
    const double change = proposal_.values[t] - paths_[j].values[t];
    if (change != 0) residual_.col(t) -= change * data_->xx[t].col(j);
  }
  std::swap(paths_[j], proposal_);
  ever_on_[j] = ever_on;
}

// The swap is its own inverse and keeps volume. Barker's rule accepts it, since under Metropolis' rule exact
// copies would swap in every sweep, in step with the schedule.
void SwitchingChain::offer_swap(const LookAlikes& pair) {
  const auto [i, j, sign] = pair;
  const bool i_on = ever_on_[i];
  const bool j_on = ever_on_[j];
  if (!i_on && !j_on) return;
  double log_ratio = 0;
  for (int t = 0; t < data_->times(); ++t) {
    const Eigen::MatrixXd& xx = data_->xx[t];
    const double di = sign * paths_[j].values[t] - paths_[i].values[t];
    const double dj = -sign * di;
    const double curvature = di * di * (xx(i, i) + xx(j, j)) + 2 * di * dj * xx(i, j);
    log_ratio += noise_.information(t) * (di * residual_(i, t) + dj * residual_(j, t) - curvature / 2);
  }
  if (odds_[i] != odds_[j]) {
    log_ratio += prior_->log_probability(paths_[i], odds_[j]) + prior_->log_probability(paths_[j], odds_[i]) -
                 prior_->log_probability(paths_[i], odds_[i]) - prior_->log_probability(paths_[j], odds_[j]);
  }
  if (rng_.uniform() * (1 + std::exp(-log_ratio)) >= 1) return;

  proposal_ = paths_[j];
  if (sign < 0) negate(proposal_);
  accept_proposal(i, j_on);
  if (sign < 0) negate(proposal_);
  accept_proposal(j, i_on);
  if (burning_in_) activity_[i] = activity_[j] = 1;
}

}  // namespace tvnet
