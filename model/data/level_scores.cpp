#include "model/data/level_scores.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/data/depth.hpp"
#include "model/data/views.hpp"

namespace tvnet {
namespace {

/// A gene that hardly varies would otherwise become the depth, and then vary even less.
double worth_for_depth(const CountLaw& law) {
  constexpr double least_spread = 0.3;
  return std::min(std::pow(law.spread() / least_spread, 2), 1.0);
}

}  // namespace

double depth_information(const LevelFit::Stratum& fit) {
  if (fit.law == nullptr) return 0;
  return std::pow(worth_for_depth(*fit.law) / fit.law->spread(), 2) * fit.information.level;
}

LevelDepths::LevelDepths(const MatrixView& counts, const Strata& strata, Context& context) {
  const DepthPosterior rough = depth_posterior(counts, strata, context);
  if (rough.shapes.empty()) return;
  for (std::size_t cell = 0; cell < rough.shapes.size(); ++cell)
    logs.push_back(static_cast<float>(std::log(rough.shapes[cell] / rough.rates[cell])));
  const std::vector<LevelFit> fits = fit_levels(counts, strata, logs, context);
  information.resize(strata.count());
  for (const LevelFit& fit : fits) {
    for (int s = 0; s < strata.count(); ++s) information[s] += depth_information(fit.strata[s]);
  }

  // One step of Newton's method, under a normal prior.
  std::vector<double> curvatures(logs.size(), 1 / std::log1p(rough.variance));
  std::vector<double> slopes(logs.size());
  for (std::size_t cell = 0; cell < logs.size(); ++cell) slopes[cell] = -curvatures[cell] * logs[cell];
  for_each_block(counts, context, [&](int gene, int first, std::span<float> values) {
    for (std::size_t i = 0; i < values.size();) {
      const int s = strata.of_sample[first + i];
      const LevelFit::Stratum& fit = fits[gene].strata[s];
      const double spread = fit.law == nullptr ? 1 : fit.law->spread();
      const double factor = fit.law == nullptr ? 0 : worth_for_depth(*fit.law) / spread;
      for (; i < values.size() && strata.of_sample[first + i] == s; ++i) {
        if (fit.law == nullptr) continue;
        const auto [mean, variance] = fit.law->given(values[i], fit.centre + logs[first + i]);
        slopes[first + i] += factor * mean;
        curvatures[first + i] += factor / spread * (1 - variance);
      }
    }
  });
  for (std::size_t cell = 0; cell < logs.size(); ++cell)
    logs[cell] += static_cast<float>(std::clamp(slopes[cell] / curvatures[cell], -1.0, 1.0));
}

std::vector<LevelFit> fit_levels(const MatrixView& counts, const Strata& strata,
                                 std::span<const float> log_depths, Context& context) {
  const DepthClasses classes(strata, log_depths);
  std::vector<LevelFit> fits(counts.genes());
  for_each_gene(counts, context,
                [&](int gene, std::span<float> values) { fits[gene] = LevelFit(values, classes); });
  return fits;
}

MatrixView level_scores(const MatrixView& counts, std::vector<LevelFit> fits, const Strata& strata,
                        std::vector<float> log_depths) {
  return rewritten_view(counts, [fits = std::move(fits), of_sample = strata.of_sample,
                                 logs = std::move(log_depths)](int gene, int first, std::span<float> values) {
    // A count in a very shallow cell would otherwise outweigh all others.
    constexpr float half_depth = -0.7F;
    // Nor may an outlier. Counts up to 2 are never cut, so that a rare gene's scores keep their mean.
    constexpr float largest = 4;
    for (std::size_t i = 0, cell = first; i < values.size(); ++i, ++cell) {
      const LevelFit::Stratum& fit = fits[gene].strata[of_sample[cell]];
      if (fit.law == nullptr) continue;
      const float centre = fit.centre + logs[cell];
      const float factor = fit.law->inverse_deviation(fit.centre + std::max(logs[cell], half_depth));
      const float score = fit.law->given(values[i], centre).mean * factor;
      values[i] = score <= largest
                      ? std::max(score, -largest)
                      : std::min(score, std::max(largest, fit.law->given(2, centre).mean * factor));
    }
  });
}

}  // namespace tvnet
