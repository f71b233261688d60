#include "model/data/count_law.hpp"

#include <Eigen/Core>
#include <array>
#include <cmath>
#include <mutex>
#include <optional>

namespace tvnet {
namespace {

/// The logarithm r of the likeliest rate, which solves r + variance e^r = u.
double likeliest_log_rate(double u, double variance) {
  // From above the root, Newton's steps fall to it without overshooting.
  double r = std::min(u, std::log(std::max(u / variance, 1.0)));
  double step = 1;
  while (step > 1e-6) {
    const double pull = variance * std::exp(r);
    step = (r + pull - u) / (1 + pull);
    r -= step;
  }
  return r;
}

/// By the trapezoid rule about the mode. The left tail is the longer one.
CountLaw::Level level_given_zero(double u, double spread) {
  using Nodes = Eigen::Array<double, 32, 1>;
  const double r = likeliest_log_rate(u, spread * spread);
  const double rate = std::exp(r);
  const double width = 1 / std::sqrt(1 + spread * spread * rate);
  const Nodes dz = Nodes::LinSpaced(-9, 5) * width;
  const Nodes weights = (-rate * ((spread * dz).exp() - 1 - spread * dz) - dz.square() / 2).exp();
  const double mean = (weights * dz).sum() / weights.sum();
  return {static_cast<float>((r - u) / spread + mean),
          static_cast<float>((weights * (dz - mean).square()).sum() / weights.sum())};
}

}  // namespace

const CountLaw& CountLaw::nearest(double spread) {
  constexpr int count = 58;
  static std::array<std::once_flag, count> known;
  static std::array<std::optional<CountLaw>, count> laws;
  const double spacing = std::log(most_spread / least_spread) / (count - 1);
  const auto step =
      std::lround(std::log(std::clamp(spread, least_spread, most_spread) / least_spread) / spacing);
  std::call_once(known[step],
                 [&] { laws[step].emplace(least_spread * std::exp(static_cast<double>(step) * spacing)); });
  return *laws[step];
}

CountLaw::CountLaw(double spread) : spread_(static_cast<float>(spread)), variance_(spread_ * spread_) {
  const auto place = [](int step) { return lowest + 1.0 * step / steps_per_unit; };
  for (int step = 0; step < level_steps; ++step) levels_.push_back(level_given_zero(place(step), spread));

  // The information changes slowly, and is interpolated on a logarithmic scale.
  constexpr int stride = 8;
  Information below = integrate_counts(lowest);
  for (int first = 0; first < centre_steps; first += stride) {
    const Information above = integrate_counts(place(first + stride));
    for (int i = 0; i < stride; ++i) {
      const float part = static_cast<float>(i) / stride;
      const auto between = [&](float from, float to) { return from * std::pow(to / from, part); };
      information_.push_back({between(below.level, above.level), std::lerp(below.cross, above.cross, part),
                              between(below.spread, above.spread)});
      inverse_deviations_.push_back(1 / std::sqrt(information_.back().level));
    }
    below = above;
  }
}

/// Laplace's approximation, with the shift of the mean that the skewness gives.
CountLaw::Level CountLaw::given_large(float count, float centre) const {
  const float u = centre + variance_ * count;
  const float guess = std::log(u / variance_);
  const float pull = u - guess + guess / u;
  const float variance = 1 / (1 + pull);
  return {(std::log(pull / variance_) - variance_ * pull * variance * variance / 2 - centre) / spread_,
          variance};
}

CountLaw::Information CountLaw::integrate_counts(double centre) const {
  constexpr double step = 0.5;
  constexpr double largest_summed_rate = 12;
  Eigen::Array3d sums = Eigen::Array3d::Zero();
  double total = 0;
  const auto add = [&](double count, double weight) {
    const auto [mean, variance] = given(static_cast<float>(count), static_cast<float>(centre));
    const double excess = mean * mean + variance - 1.0;
    sums += weight * Eigen::Array3d(mean * mean, mean * excess, excess * excess);
    total += weight;
  };
  // A rare gene's counts come from levels near z = spread.
  for (int node = -10; node <= 16; ++node) {
    const double z = node * step;
    const double weight = std::exp(-z * z / 2);
    const double rate = std::exp(centre + spread_ * z);
    if (rate > largest_summed_rate) {
      // Three counts with the first four moments of the Poisson law.
      const double reach = std::sqrt(3 * rate + 0.25);
      add(rate, weight * 2 / 3);
      add(rate + 0.5 + reach, weight * (reach - 0.5) / (6 * reach));
      add(rate + 0.5 - reach, weight * (reach + 0.5) / (6 * reach));
      continue;
    }
    double chance = std::exp(-rate);
    for (int count = 0; count < 3 + rate + 5 * std::sqrt(rate); ++count) {
      add(count, weight * chance);
      chance *= rate / (count + 1);
    }
  }
  sums /= total;
  constexpr double tiny = 1e-20;
  return {static_cast<float>(std::clamp(sums[0], tiny, 1.0)), static_cast<float>(sums[1]),
          static_cast<float>(std::max(sums[2], tiny))};
}

}  // namespace tvnet
