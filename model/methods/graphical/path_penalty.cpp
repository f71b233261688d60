#include "model/methods/graphical/path_penalty.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tvnet {

PathPenalty::PathPenalty(double sparsity, StepCost cost, std::vector<double> links)
    : sparsity_(sparsity),
      cost_(cost),
      links_(std::move(links)),
      first_(links_.size() + 1),
      second_(links_.size() + 1) {
  links_.insert(links_.begin(), 0);
  links_.push_back(0);
}

double PathPenalty::of(std::span<const double> path) const {
  double sum = sparsity_ * std::abs(path[0]);
  for (std::size_t t = 1; t < path.size(); ++t) {
    const double step = std::abs(path[t] - path[t - 1]);
    sum += sparsity_ * std::abs(path[t]) + links_[t] * (cost_ == StepCost::squared ? step * step : step);
  }
  return sum;
}

// An absolute link can pass on as much of the gradient as its weight; a squared one passes nothing at 0.
// [low, high] is the range of what may be left for the next link.
bool PathPenalty::keeps_zero(std::span<const double> gradient) const {
  double low = 0;
  double high = 0;
  for (std::size_t t = 0; t < gradient.size(); ++t) {
    const double capacity = cost_ == StepCost::absolute ? links_[t + 1] : 0;
    low = std::max(low + gradient[t] - sparsity_, -capacity);
    high = std::min(high + gradient[t] + sparsity_, capacity);
    if (low > high) return false;
  }
  return true;
}

void PathPenalty::minimise(std::span<const double> curvature, std::span<const double> shift,
                           std::span<double> path) {
  if (cost_ == StepCost::absolute)
    minimise_absolute(curvature, shift, path);
  else
    minimise_squared(curvature, shift, path);
}

// Dynamic programming. The knots hold the derivative of the least cost of times 0 to t, given x_t. A link
// clips that derivative to its weight, and x_t follows x_{t+1} between the two places where it does.
void PathPenalty::minimise_absolute(std::span<const double> curvature, std::span<const double> shift,
                                    std::span<double> path) {
  std::vector<double>& lowest = first_;
  std::vector<double>& highest = second_;
  knots_.assign(1, {});
  for (std::size_t t = 0; t < path.size(); ++t) {
    add_time(curvature[t], shift[t]);
    const double link = links_[t + 1];
    lowest[t] = place_of(-link, curvature[t]);
    highest[t] = place_of(link, curvature[t]);
    knots_.assign(1, {lowest[t], -link});
    for (const Knot& knot : next_knots_) {
      if (std::abs(knot.value) < link) knots_.push_back(knot);
    }
    knots_.push_back({highest[t], link});
  }
  double later = 0;
  for (std::size_t t = path.size(); t-- > 0;)
    later = path[t] = std::min(std::max(later, lowest[t]), highest[t]);
}

// From knots_, which are level beyond their ends, to next_knots_.
void PathPenalty::add_time(double curvature, double shift) {
  next_knots_.clear();
  auto knot = knots_.begin();
  for (; knot != knots_.end() && knot->at < 0; ++knot)
    next_knots_.push_back({knot->at, knot->value + curvature * knot->at - shift - sparsity_});

  double below = knot == knots_.end() ? knots_.back().value : knot->value;
  if (knot != knots_.begin() && knot != knots_.end())
    below -= (knot->value - knot[-1].value) * knot->at / (knot->at - knot[-1].at);
  double above = below;
  for (; knot != knots_.end() && knot->at == 0; ++knot) above = knot->value;
  next_knots_.push_back({0, below - shift - sparsity_});
  next_knots_.push_back({0, above - shift + sparsity_});

  for (; knot != knots_.end(); ++knot)
    next_knots_.push_back({knot->at, knot->value + curvature * knot->at - shift + sparsity_});
}

double PathPenalty::place_of(double value, double outer_slope) const {
  const auto right = std::ranges::find_if(next_knots_, [&](const Knot& knot) { return knot.value >= value; });
  if (right == next_knots_.begin()) return right->at + (value - right->value) / outer_slope;
  const Knot& left = right[-1];
  if (right == next_knots_.end()) return left.at + (value - left.value) / outer_slope;
  return left.at + (right->at - left.at) * (value - left.value) / (right->value - left.value);
}

// An active-set method: go to the best path with the present signs, then free the zeros that pull hard
// enough. Each round lowers the cost, and from a good guess one is enough.
void PathPenalty::minimise_squared(std::span<const double> curvature, std::span<const double> shift,
                                   std::span<double> path) {
  const std::size_t times = path.size();
  const std::size_t rounds = 10 * times;  // only rounding errors could go on for longer
  for (std::size_t round = 0; round < rounds; ++round) {
    bool freed = false;
    for (std::size_t t = 0; t < times; ++t) {
      if (path[t] != 0) continue;
      double pull = shift[t];
      if (t > 0) pull += 2 * links_[t] * path[t - 1];
      if (t + 1 < times) pull += 2 * links_[t + 1] * path[t + 1];
      if (std::abs(pull) <= sparsity_ * (1 + 1e-12)) continue;
      path[t] = (pull - std::copysign(sparsity_, pull)) / (curvature[t] + 2 * (links_[t] + links_[t + 1]));
      freed = true;
    }
    if (round > 0 && !freed) return;
    while (!step_within_signs(curvature, shift, path)) {
    }
  }
}

// With the signs fixed, the optimum solves a tridiagonal system. Returns false if an entry reached 0 on the
// way there, where the path then stops.
bool PathPenalty::step_within_signs(std::span<const double> curvature, std::span<const double> shift,
                                    std::span<double> path) {
  std::vector<double>& goal = first_;
  std::vector<double>& share_of_next = second_;
  const std::size_t times = path.size();
  double share = 0;
  double value = 0;
  for (std::size_t t = 0; t < times; ++t) {
    if (path[t] == 0) {
      share = value = 0;
    } else {
      const double inverse = 1 / (curvature[t] + 2 * (links_[t] * (1 - share) + links_[t + 1]));
      value = (shift[t] - std::copysign(sparsity_, path[t]) + 2 * links_[t] * value) * inverse;
      share = 2 * links_[t + 1] * inverse;
    }
    goal[t] = value;
    share_of_next[t] = share;
  }
  double length = 1;
  std::size_t stopped = times;
  for (std::size_t t = times; t-- > 0;) {
    if (t + 1 < times) goal[t] += share_of_next[t] * goal[t + 1];
    if (goal[t] * path[t] >= 0 || path[t] / (path[t] - goal[t]) > length) continue;
    length = path[t] / (path[t] - goal[t]);
    stopped = t;
  }
  for (std::size_t t = 0; t < times; ++t) path[t] = t == stopped ? 0 : path[t] + length * (goal[t] - path[t]);
  return stopped == times;
}

}  // namespace tvnet
