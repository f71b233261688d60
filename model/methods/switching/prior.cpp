#include "model/methods/switching/prior.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace tvnet {
namespace {

/// Every step stays possible, and within the range of the kernel's floats.
constexpr double least_chance = 1e-9;
/// The share of the slab that is spread over all levels, for the odd edge of unusual size.
constexpr double slab_floor = 2e-3;

float bounded_chance(double chance) { return static_cast<float>(std::clamp(chance, least_chance, 1 - 1e-4)); }

}  // namespace

SwitchingPrior::SwitchingPrior(const TimeGroups& groups, bool uneven_time, double largest)
    : parents_(groups.count()), gaps_(groups.count(), 1), steps_(groups.count()) {
  double length = 0;
  int steps = 0;
  for (int t = 0; t < times(); ++t) {
    parents_[t] = groups.parent(t);
    if (!uneven_time || parents_[t] < 0) continue;
    gaps_[t] = groups.times[t] - groups.times[parents_[t]];
    length += gaps_[t];
    ++steps;
  }
  for (double& gap : gaps_) gap = length > 0 ? gap * steps / length : 1;

  const double smallest = std::clamp(2.5 / std::sqrt(groups.samples()), 0.02, 0.2);
  const double spacing = std::log(largest / smallest) / (slab_levels - 1);
  for (int k = 0; k < slab_levels; ++k) {
    const double value = smallest * std::exp(k * spacing);
    slab_.value[k] = static_cast<float>(value);
    slab_.variance[k] = static_cast<float>(std::pow(value * spacing / 2, 2));
  }
  set_rates(rates_);
}

void SwitchingPrior::set_rates(const SwitchingRates& rates) {
  rates_ = rates;
  std::array<double, slab_levels> weights{};
  double sum = 0;
  for (int k = 0; k < slab_levels; ++k) {
    const double distance = std::log(slab_.value[k] / rates.slab_size) / rates.slab_spread;
    sum += weights[k] = std::exp(-distance * distance / 2);
  }
  for (int k = 0; k < slab_levels; ++k)
    slab_.weight[k] = static_cast<float>((1 - slab_floor) * weights[k] / sum + slab_floor / slab_levels);

  const double leave = rates.loss + rates.flip + rates.renew;
  for (int t = 0; t < times(); ++t) {
    const auto over_gap = [&](double chance) { return -std::expm1(gaps_[t] * std::log1p(-chance)); };
    const double gap_factor = bounded_chance(over_gap(leave)) / leave;
    SwitchStep& step = steps_[t];
    step = {bounded_chance(parents_[t] < 0 ? rates.first_on : over_gap(rates.gain)),
            bounded_chance(rates.loss * gap_factor), bounded_chance(rates.flip * gap_factor),
            bounded_chance(rates.renew * gap_factor)};
    step.stay = 1 - step.loss - step.flip - step.renew;
  }
}

float SwitchingPrior::with_odds(float chance, double odds) {
  return bounded_chance(chance * odds / (1 - chance + chance * odds));
}

double SwitchingPrior::transition(const SwitchStep& step, EdgeState from, EdgeState to) const {
  if (to == 0) return from == 0 ? 1.0 - step.gain : step.loss;
  const double weight = slab_.weight[std::abs(to) - 1];
  if (from == 0) return step.gain * weight / 2;
  if ((from > 0) != (to > 0)) return step.flip * weight;
  return step.renew * weight + (from == to ? step.stay : 0);
}

double SwitchingPrior::log_probability(const SwitchingPath& path, double odds) const {
  double sum = 0;
  for (int t = 0; t < times(); ++t)
    sum +=
        std::log(transition(step(t, odds), parents_[t] < 0 ? 0 : path.states[parents_[t]], path.states[t]));
  return sum;
}

SwitchingPath SwitchingPrior::draw(double odds, Rng& rng) const {
  SwitchingPath path(times());
  for (int t = 0; t < times(); ++t) {
    const EdgeState from = parents_[t] < 0 ? 0 : path.states[parents_[t]];
    EdgeState to = -slab_levels;
    for (double left = rng.uniform(); to < slab_levels; ++to) {
      left -= transition(step(t, odds), from, to);
      if (left < 0) break;
    }
    path.states[t] = to;
    if (to == 0) continue;
    const int level = std::abs(to) - 1;
    path.values[t] = std::copysign(slab_.value[level], to) + std::sqrt(slab_.variance[level]) * rng.normal();
  }
  return path;
}

}  // namespace tvnet
