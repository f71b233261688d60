#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <utility>

#include "model/data/scores.hpp"
#include "model/data/views.hpp"

namespace tvnet {
namespace {

/// The most squared skewness and excess kurtosis, in units of the root of the time group's size.
constexpr double shape_limit = 0.2;

/// A nearly normal number that depends on nothing but its arguments, so that any block can be read alone.
float hashed_normal(std::uint64_t seed, std::uint64_t sample) {
  constexpr int bits = 10;
  static const auto values = [] {
    std::array<float, 1 << bits> table{};
    const auto share = [&](std::size_t i) {
      return static_cast<double>(i) / static_cast<double>(table.size());
    };
    for (std::size_t i = 0; i < table.size(); ++i)
      table[i] = static_cast<float>(normal_mean_between(share(i), share(i + 1)));
    return table;
  }();
  std::uint64_t x = seed + sample * 0x9e3779b97f4a7c15;  // SplitMix64
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return values[x >> (64 - bits)];
}

/// A score becomes `(score - centre) * factor + noise * a normal number`.
struct Dilution {
  float centre = 0;
  float factor = 0;
  float noise = 0;
};

struct PowerSums {
  double first = 0, second = 0, third = 0, fourth = 0;

  void add(double x) {
    const double square = x * x;
    *this = {first + x, second + square, third + square * x, fourth + square * square};
  }
};

Dilution dilution_of(const PowerSums& sums, int size, int group_size) {
  const double mean = sums.first / size;
  const double square = mean * mean;
  const double variance = sums.second / size - square;
  // A gene that is silent in one batch must not look quieter there, or two such genes would share their
  // spread.
  if (variance <= 1e-10) return {.noise = 1};
  const double third = sums.third / size - mean * (3 * variance + square);
  const double fourth = sums.fourth / size - 4 * mean * third - square * (6 * variance + square);
  const double squared_skewness = third * third / (variance * variance * variance);
  const double kurtosis = fourth / (variance * variance) - 3;
  // With a share k of the variance kept, these fall to k^3 and k^2 times what they were.
  const double limit = shape_limit * std::sqrt(group_size);
  const double kept = std::min(std::cbrt(limit / std::max(squared_skewness, limit)),
                               std::sqrt(limit / std::max(kurtosis, limit)));
  const double unbiased = size / (size - 1.0) * variance;
  return {static_cast<float>(mean), static_cast<float>(std::sqrt(kept / unbiased)),
          static_cast<float>(std::sqrt(1 - kept))};
}

struct GeneDilution {
  std::uint64_t seed = 0;
  /// Per stratum.
  std::vector<Dilution> strata;
};

std::vector<PowerSums> power_sums(std::span<const float> values, const Strata& strata) {
  std::vector<PowerSums> sums(strata.count());
  for (std::size_t i = 0; i < values.size();) {
    const int s = strata.of_sample[i];
    PowerSums own = sums[s];
    for (; i < values.size() && strata.of_sample[i] == s; ++i) own.add(values[i]);
    sums[s] = own;
  }
  return sums;
}

MatrixView diluted_view(const MatrixView& scores, std::vector<GeneDilution> genes, const Strata& strata) {
  return rewritten_view(scores, [genes = std::move(genes), of_sample = strata.of_sample](
                                    int gene, int first, std::span<float> out) {
    const GeneDilution& own = genes[gene];
    for (std::size_t i = 0; i < out.size(); ++i) {
      const Dilution& dilution = own.strata[of_sample[first + i]];
      out[i] = (out[i] - dilution.centre) * dilution.factor;
      if (dilution.noise > 0) out[i] += dilution.noise * hashed_normal(own.seed, first + i);
    }
  });
}

}  // namespace

DilutedScores diluted_scores(const MatrixView& scores, const TimeGroups& groups, const Strata& strata,
                             const std::vector<bool>& silent, Context& context) {
  std::vector<GeneDilution> genes(scores.genes(), {0, std::vector<Dilution>(strata.count())});
  std::vector<float> variances(genes.size() * strata.count());
  for_each_gene(scores, context, [&](std::size_t gene, std::span<float> values) {
    const std::vector<PowerSums> sums = power_sums(values, strata);
    for (int s = 0; s < strata.count(); ++s) {
      const int t = strata.group[s];
      if (silent[gene * groups.count() + t]) continue;
      Dilution& own = genes[gene].strata[s] = dilution_of(sums[s], strata.sizes[s], groups.sizes[t]);
      const float noise = std::exchange(own.noise, 0.F);
      variances[gene * strata.count() + s] = 1 - noise * noise;
    }
  });
  return {diluted_view(scores, std::move(genes), strata), std::move(variances)};
}

MatrixView jittered_scores(const MatrixView& scores, const DataView& data, const Strata& strata,
                           Context& context) {
  const TimeGroups& groups = data.groups;
  std::vector<GeneDilution> genes(scores.genes());
  for_each_gene(scores, context, [&](int gene, std::span<float> values) {
    const std::vector<PowerSums> sums = power_sums(values, strata);
    data.values.read(gene, 0, values);
    std::vector<bool> constant(groups.count());
    for (int t = 0; t < groups.count(); ++t)
      constant[t] = is_constant(values.subspan(groups.start(t), groups.sizes[t]));

    const Key key =
        data.names.empty() ? data.noise.with("gene", gene) : data.noise.with("gene", data.names[gene]);
    genes[gene] = {key.words()[0], std::vector<Dilution>(strata.count())};
    for (int s = 0; s < strata.count(); ++s) {
      const int t = strata.group[s];
      if (!constant[t]) genes[gene].strata[s] = dilution_of(sums[s], strata.sizes[s], groups.sizes[t]);
    }
  });
  return diluted_view(scores, std::move(genes), strata);
}

}  // namespace tvnet
