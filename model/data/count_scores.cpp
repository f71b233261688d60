#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>
#include <utility>

#include "model/data/depth.hpp"
#include "model/data/scores.hpp"
#include "model/data/views.hpp"

namespace tvnet {
namespace {

constexpr double root_offset = 0.5;

/// Means are tabulated by their logarithm, finely enough that rounding leaves no trace of depth.
constexpr int steps_per_log = 64;
constexpr int lowest_mean_step = -14 * steps_per_log;
constexpr int mean_steps = 32 * steps_per_log;

int log_step(double value) { return static_cast<int>(std::lround(std::log(value) * steps_per_log)); }

struct RootScale {
  float mean = 0;
  float inverse_deviation = 0;
};
using RootTable = std::array<RootScale, mean_steps>;

/// For the nearest of a few dispersions. All genes share these tables.
const RootTable& root_table(double dispersion) {
  constexpr int levels = 28;
  constexpr double lowest = 0.005;
  constexpr double spacing = 1.0 / 3;
  static std::array<std::once_flag, levels> known;
  static std::array<RootTable, levels> tables;
  const auto level =
      std::min<long>(std::lround(std::log(std::max(dispersion / lowest, 1.0)) / spacing), levels - 1);
  std::call_once(known[level], [&] {
    for (int step = 0; step < mean_steps; ++step) {
      const RootMoments moments = root_moments(std::exp(1.0 * (step + lowest_mean_step) / steps_per_log),
                                               lowest * std::exp(static_cast<double>(level) * spacing));
      tables[level][step] = {static_cast<float>(moments.mean), static_cast<float>(1 / moments.deviation)};
    }
  });
  return tables[level];
}

class CountScorer {
 public:
  CountScorer(const MatrixView& counts, const Strata& strata, std::span<const double> depths,
              Context& context)
      : strata_(strata.of_sample), depth_steps_(depths.size()), genes_(counts.genes()) {
    std::ranges::transform(depths, depth_steps_.begin(), log_step);
    for (std::size_t count = 0; count < roots_.size(); ++count)
      roots_[count] = exact_root(static_cast<float>(count));
    std::vector<int> last_sample(strata.count());
    for (int i = 0; i < counts.samples(); ++i) last_sample[strata_[i]] = i;
    for_each_gene(counts, context, [&](int gene, std::span<float> values) {
      const CountFit fit(values, strata, depths);
      Gene& own = genes_[gene];
      own = {&root_table(fit.dispersion), std::vector<int>(strata.count(), constant)};
      for (std::size_t i = 0; i < values.size(); ++i) {
        const int s = strata_[i];
        if (own.rate_steps[s] == constant && values[i] != values[last_sample[s]])
          own.rate_steps[s] = log_step(std::max(fit.rates[s], 1e-20F)) - lowest_mean_step;
      }
    });
  }

  void operator()(int gene, int first, std::span<float> values) const {
    // A count in a very shallow cell would otherwise outweigh all others.
    constexpr int half_depth_step = -44;
    // Nor may an outlier. Counts up to 2 are never cut, so that a rare gene's scores keep their mean.
    constexpr float largest_score = 4;
    const Gene& own = genes_[gene];
    const auto at = [&](int step) { return (*own.table)[std::clamp(step, 0, mean_steps - 1)]; };
    for (std::size_t i = 0, cell = first; i < values.size(); ++i, ++cell) {
      const int rate = own.rate_steps[strata_[cell]];
      const float mean = at(rate + depth_steps_[cell]).mean;
      const float factor = at(rate + std::max(depth_steps_[cell], half_depth_step)).inverse_deviation;
      const float limit = std::max(largest_score, (roots_[2] - mean) * factor);
      values[i] = rate == constant ? 0 : std::min((root(values[i]) - mean) * factor, limit);
    }
  }

 private:
  static constexpr int constant = -1'000'000;
  struct Gene {
    const RootTable* table = nullptr;
    /// Per stratum.
    std::vector<int> rate_steps;
  };

  static float exact_root(float count) { return static_cast<float>(std::cbrt(count + root_offset)); }
  [[nodiscard]] float root(float count) const {
    const auto whole = static_cast<int>(std::min(count, static_cast<float>(roots_.size() - 1)));
    return static_cast<float>(whole) == count ? roots_[whole] : exact_root(count);
  }

  std::vector<int> strata_;
  std::vector<int> depth_steps_;
  std::vector<Gene> genes_;
  std::array<float, 256> roots_{};
};

}  // namespace

/// With L(t) = E exp(-t y) and 0 < p < 1,
///
///     E (y + c)^p - c^p = p / Gamma(1 - p) * integral of exp(-c t) (1 - L(t)) t^(-p) d log t,
///
/// which the trapezoid rule gets to seven digits in the same few steps for any mean.
RootMoments root_moments(double mean, double dispersion) {
  constexpr double step = 0.5;
  constexpr double last_t = 50;
  const double first_t = 1e-6 / (1 + mean * (1 + dispersion));
  const double growth = std::exp(step / 3);
  // Below the first point 1 - L(t) is mean * t, and the terms are a geometric series.
  double root = std::cbrt(first_t);
  double first = mean * root * root / (growth * growth - 1);
  double second = mean * root / (growth - 1);
  while (root * root * root < last_t) {
    const double t = root * root * root;
    const double term = -std::exp(-root_offset * t) *
                        std::expm1(-std::log1p(-dispersion * mean * std::expm1(-t)) / dispersion);
    first += term / root;
    second += term / (root * root);
    root *= growth;
  }
  first *= step / 3 / std::tgamma(2.0 / 3);
  second *= 2 * step / 3 / std::tgamma(1.0 / 3);
  const double zero = std::cbrt(root_offset);
  return {zero + first, std::sqrt(second - first * (2 * zero + first))};
}

MatrixView count_scores(const MatrixView& counts, const Strata& strata, std::span<const double> depths,
                        Context& context) {
  return rewritten_view(counts, CountScorer(counts, strata, depths, context));
}

}  // namespace tvnet
