#include "model/methods/switching/rates.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace tvnet {
namespace {

enum StepKind : std::uint8_t { first_on, gain, loss, flip, renew };

/// Each rate's own prior, as if so many steps of its kind had been taken in so many chances.
struct PriorSteps {
  double taken;
  double chances;
};
constexpr std::array<PriorSteps, 5> prior_steps{{{0.5, 5}, {0.2, 20}, {0.8, 10}, {0.05, 10}, {1, 10}}};
/// The slab's own prior is worth this many edges of the default size and spread.
constexpr double prior_edges = 4;

struct LogMoments {
  double mean = 0;
  double variance = 0;
};

template <typename Weights>
LogMoments log_moments(const SlabRows& slab, const Weights& weights) {
  double total = 0;
  double sum = 0;
  double squares = 0;
  for (int k = 0; k < slab_levels; ++k) {
    const double log = std::log(slab.value[k]);
    total += weights[k];
    sum += weights[k] * log;
    squares += weights[k] * log * log;
  }
  return {sum / total, squares / total - sum * sum / total / total};
}

}  // namespace

void SwitchingCounts::add_edges(const PathFilter& filter, double share) {
  for (const PathNode& node : filter.nodes()) {
    if (node.parent >= 0) continue;
    steps_[first_on].taken += share * node.gained;
    steps_[first_on].foreseen += share * node.step.gain;
  }
  for (int k = 0; k < slab_levels; ++k) levels_[k] += share * filter.levels_drawn()[k];
}

void SwitchingCounts::add_changes(const PathFilter& filter, double share) {
  const auto tally = [&](StepKind kind, double taken, double foreseen) {
    steps_[kind].taken += share * taken;
    steps_[kind].foreseen += share * foreseen;
  };
  for (const PathNode& node : filter.nodes()) {
    if (node.parent < 0) continue;
    const double was_on = filter.nodes()[node.parent].on;
    tally(gain, node.gained, (1 - was_on) * node.step.gain);
    tally(loss, node.lost, was_on * node.step.loss);
    tally(flip, node.flipped, was_on * node.step.flip);
    tally(renew, node.renewed, was_on * node.step.renew);
  }
}

void SwitchingCounts::add(const PathFilter& filter) {
  add_edges(filter, 1);
  add_changes(filter, 1);
}

void SwitchingCounts::add(const PopulationFilter& population) {
  for (const auto& [filter, share] : population.of_edges()) add_edges(*filter, share);
  for (const auto& [filter, share] : population.of_changes()) add_changes(*filter, share);
}

void SwitchingCounts::add_off(const SwitchingPrior& prior, double pairs) {
  for (int t = 0; t < prior.times(); ++t)
    steps_[prior.parent(t) < 0 ? first_on : gain].foreseen += pairs * prior.step(t, 1).gain;
}

SwitchingCounts& SwitchingCounts::operator+=(const SwitchingCounts& other) {
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    steps_[i].taken += other.steps_[i].taken;
    steps_[i].foreseen += other.steps_[i].foreseen;
  }
  for (int k = 0; k < slab_levels; ++k) levels_[k] += other.levels_[k];
  return *this;
}

SwitchingRates SwitchingCounts::next_rates(const SwitchingPrior& prior, double stride) const {
  // What the stride adds to a step by this factor.
  const auto further = [&](double factor) { return std::pow(factor, stride - 1); };
  SwitchingRates rates = prior.rates();
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    double& rate = rates.*switching_rates[i].value;
    const double next =
        (steps_[i].taken + prior_steps[i].taken) / (steps_[i].foreseen / rate + prior_steps[i].chances);
    rate = std::clamp(next * further(next / rate), 1e-9, 0.9);
  }
  const double excess = std::max(1.0, (rates.loss + rates.flip + rates.renew) / 0.95);
  for (double* rate : {&rates.loss, &rates.flip, &rates.renew}) *rate /= excess;

  // The levels cut the slab off, so its parameters move by what its moments on them are short of.
  const SlabRows& slab = prior.slab();
  SwitchingPrior usual = prior;
  usual.set_rates({});
  std::array<double, slab_levels> levels = levels_;
  for (int k = 0; k < slab_levels; ++k) levels[k] += prior_edges * usual.slab().weight[k];
  const LogMoments wanted = log_moments(slab, levels);
  const LogMoments present = log_moments(slab, slab.weight);
  rates.slab_size = std::clamp<double>(rates.slab_size * std::exp(stride * (wanted.mean - present.mean)),
                                       slab.value.front(), slab.value.back());
  const double widening = std::sqrt(wanted.variance / present.variance);
  rates.slab_spread = std::clamp(rates.slab_spread * widening * further(widening), 0.15, 1.5);
  return rates;
}

void learn_rates(SwitchingPrior& prior, double pairs_per_target, const LearningPlan& plan,
                 const std::function<SwitchingCounts()>& expect) {
  SwitchingRates rates;
  rates.first_on = std::min(0.2, 2 / pairs_per_target);
  rates.gain = rates.first_on * rates.loss;
  prior.set_rates(rates);

  SwitchingRates mean{0, 0, 0, 0, 0, 0, 0};
  for (int round = 0; round < plan.rounds; ++round) {
    prior.set_rates(expect().next_rates(prior, plan.stride));
    if (round < plan.rounds - plan.averaged_rounds) continue;
    for (const NamedRate& rate : switching_rates)
      mean.*rate.value += prior.rates().*rate.value / plan.averaged_rounds;
  }
  prior.set_rates(mean);
}

}  // namespace tvnet
