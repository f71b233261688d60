#include "model/methods/switching/path_filter.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>

namespace tvnet {

PathFilter::PathFilter(const SwitchingPrior& prior) : prior_(&prior), nodes_(prior.times()) {
  for (int t = 0; t < prior.times(); ++t) nodes_[t].parent = prior.parent(t);
}

void PathFilter::filter(double odds) {
  for (int t = 0; t < prior_->times(); ++t) nodes_[t].step = prior_->step(t, odds);
  kernels_->filter(prior_->slab(), nodes_.data(), prior_->times());
}

double PathFilter::ever_on() const {
  double never = 1;
  for (const PathNode& node : nodes_) never *= (1 - node.step.gain) * node.likelihood.off / node.message.off;
  return 1 - never;
}

EdgeState PathFilter::likeliest_state(const PathNode& node) {
  EdgeState state = 0;
  float most = node.likelihood.off;
  for (int sign = 0; sign < 2; ++sign) {
    const LevelRow& row = node.likelihood.on[sign];
    const auto* const level = std::ranges::max_element(row);
    if (*level <= most) continue;
    most = *level;
    state = (sign == 0 ? 1 : -1) * (1 + static_cast<int>(level - row.begin()));
  }
  return state;
}

// For any states k, the evidence is the product over times of the data's own likelihood at k, times
// M(k of the parent) / L(k). The likeliest states are those that the kernel's floors leave alone.
double PathFilter::log_evidence() const {
  const auto of = [](const StateRows& rows, EdgeState state) -> double {
    return state == 0 ? rows.off : rows.on[state > 0 ? 0 : 1][std::abs(state) - 1];
  };
  std::array<EdgeState, max_time_groups> states{};
  double sum = 0;
  for (int t = 0; t < prior_->times(); ++t) {
    const PathNode& node = nodes_[t];
    const EdgeState state = states[t] = likeliest_state(node);
    double ratio = of(node.message, node.parent < 0 ? 0 : states[node.parent]) / of(node.likelihood, state);
    if (state != 0) {
      const double widening = 1 + double{node.precision} * prior_->slab().variance[std::abs(state) - 1];
      const double miss =
          double{node.estimate} - std::copysign(prior_->slab().value[std::abs(state) - 1], state);
      sum += node.precision * (double{node.estimate} * node.estimate - miss * miss / widening) / 2;
      ratio /= std::sqrt(widening);
    }
    sum += std::log(ratio);
  }
  return sum;
}

void PathFilter::mark_seen_steps() {
  const int times = prior_->times();
  seen_below_.assign(times, 0);
  seen_in_tree_.resize(times);
  for (int t = times - 1; t >= 0; --t) {
    seen_below_[t] += nodes_[t].precision > 0 ? 1 : 0;
    if (nodes_[t].parent >= 0) seen_below_[nodes_[t].parent] += seen_below_[t];
  }
  for (int t = 0; t < times; ++t) {
    seen_in_tree_[t] = nodes_[t].parent < 0 ? seen_below_[t] : seen_in_tree_[nodes_[t].parent];
    nodes_[t].counted = seen_below_[t] > 0 && seen_below_[t] < seen_in_tree_[t];
  }
  steps_marked_ = true;
}

void PathFilter::smooth() {
  if (prior_->counts_seen_steps_only && !steps_marked_) mark_seen_steps();
  levels_drawn_ = {};
  change_ = kernels_->smooth(prior_->slab(), nodes_.data(), prior_->times(), levels_drawn_);
}

EdgeState PathFilter::draw_level(const PathNode& node, int sign, Rng& rng) const {
  double left = rng.uniform() * node.slab_sum[sign];
  // Rounding may leave a little over. It goes to the likeliest level, since the last may be far out.
  int likeliest = 0;
  float most = 0;
  for (int k = 0; k < slab_levels && left >= 0; ++k) {
    const float mass = prior_->slab().weight[k] * node.likelihood.on[sign][k];
    left -= mass;
    if (mass <= most && left >= 0) continue;
    most = mass;
    likeliest = k;
  }
  return sign == 0 ? likeliest + 1 : -likeliest - 1;
}

EdgeState PathFilter::draw_state(const PathNode& node, EdgeState from, Rng& rng) const {
  const SwitchStep& step = node.step;
  if (from == 0) {
    const double at = rng.uniform() * node.message.off;
    const double positive = step.gain * node.slab_sum[0] / 2;
    if (at >= positive + step.gain * node.slab_sum[1] / 2) return 0;
    return draw_level(node, at < positive ? 0 : 1, rng);
  }
  const int sign = from > 0 ? 0 : 1;
  const double stay = step.stay * node.likelihood.on[sign][std::abs(from) - 1];
  const double renew = stay + step.renew * node.slab_sum[sign];
  const double flip = renew + step.flip * node.slab_sum[1 - sign];
  const double at = rng.uniform() * (flip + step.loss * node.likelihood.off);
  if (at < stay) return from;
  return at < flip ? draw_level(node, at < renew ? sign : 1 - sign, rng) : 0;
}

bool PathFilter::draw(SwitchingPath& path, Rng& rng) const {
  bool ever = false;
  for (int t = 0; t < prior_->times(); ++t) {
    const PathNode& node = nodes_[t];
    const EdgeState state = path.states[t] =
        draw_state(node, node.parent < 0 ? 0 : path.states[node.parent], rng);
    path.values[t] = 0;
    if (state == 0) continue;
    ever = true;
    const int level = std::abs(state) - 1;
    const double centre = std::copysign(prior_->slab().value[level], state);
    const double variance = prior_->slab().variance[level];
    const double spread = node.precision * variance;
    const double mean = centre + (node.estimate - centre) * spread / (1 + spread);
    path.values[t] = mean + std::sqrt(variance / (1 + spread)) * rng.normal();
  }
  return ever;
}

}  // namespace tvnet
