#include <algorithm>
#include <cmath>
#include <utility>

#include "model/data/scores.hpp"
#include "model/data/views.hpp"

namespace tvnet {
namespace {

/// With mean 0 and mean square 1 in each stratum, or all 0 there.
std::vector<float> standardized_within(std::span<const double> values, const Strata& strata) {
  std::vector<double> means(strata.count());
  std::vector<double> variances(strata.count());
  for (std::size_t i = 0; i < values.size(); ++i)
    means[strata.of_sample[i]] += values[i] / strata.sizes[strata.of_sample[i]];
  for (std::size_t i = 0; i < values.size(); ++i) {
    const int s = strata.of_sample[i];
    variances[s] += (values[i] - means[s]) * (values[i] - means[s]) / strata.sizes[s];
  }
  std::vector<float> result(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const int s = strata.of_sample[i];
    if (variances[s] > 1e-20)
      result[i] = static_cast<float>((values[i] - means[s]) / std::sqrt(variances[s]));
  }
  return result;
}

/// At depth x, a gene's scores have mean `slopes[stratum] * x` and a variance in proportion to
/// `1 + spread_slope * x`.
struct DepthResponse {
  std::vector<float> slopes;
  float spread_slope = 0;
};

}  // namespace

MatrixView depth_adjusted_scores(const MatrixView& scores, const Strata& strata,
                                 std::span<const double> depth, Context& context) {
  std::vector<float> x = standardized_within(depth, strata);
  std::vector<DepthResponse> genes(scores.genes());
  for_each_gene(scores, context, [&](int gene, std::span<float> values) {
    std::vector<double> sums(strata.count());
    for (std::size_t i = 0; i < values.size(); ++i) sums[strata.of_sample[i]] += values[i] * x[i];
    DepthResponse& own = genes[gene];
    for (int s = 0; s < strata.count(); ++s)
      own.slopes.push_back(static_cast<float>(sums[s] / strata.sizes[s]));
    double squares = 0;
    double moment = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const double rest = values[i] - own.slopes[strata.of_sample[i]] * x[i];
      squares += rest * rest;
      moment += rest * rest * x[i];
    }
    if (squares > 0) own.spread_slope = static_cast<float>(moment / squares);
  });
  return rewritten_view(scores, [genes = std::move(genes), x = std::move(x), of_sample = strata.of_sample](
                                    int gene, int first, std::span<float> out) {
    constexpr float least_variance = 0.5F;
    const DepthResponse& own = genes[gene];
    for (std::size_t i = 0, cell = first; i < out.size(); ++i, ++cell) {
      out[i] = (out[i] - own.slopes[of_sample[cell]] * x[cell]) /
               std::sqrt(std::max(1 + own.spread_slope * x[cell], least_variance));
    }
  });
}

}  // namespace tvnet
