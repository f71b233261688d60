#include "model/data/variable_genes.hpp"

#include <fmt/format.h>

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "model/base/error.hpp"
#include "model/data/count_scale.hpp"
#include "model/data/views.hpp"

namespace tvnet {
namespace {

struct GeneSpread {
  double mean = 0;
  double variance = 0;
};

std::vector<GeneSpread> spread_of_counts(const MatrixView& counts, Context& context) {
  constexpr float technical_dispersion = 0.01F;
  Eigen::ArrayXd totals = Eigen::ArrayXd::Zero(counts.samples());
  for_each_block(counts, context, [&](int /*gene*/, int first, std::span<float> values) {
    for (std::size_t i = 0; i < values.size(); ++i) totals[first + i] += values[i];
  });
  const Eigen::ArrayXf depths = (totals / totals.mean()).cast<float>();
  std::vector<GeneSpread> spreads(counts.genes());
  for_each_gene(counts, context, [&](int gene, std::span<float> values) {
    const Eigen::Map<const Eigen::ArrayXf> y(values.data(), depths.size());
    const double mean = y.cast<double>().mean();
    if (mean == 0) return;
    const auto expected = (static_cast<float>(mean) * depths).max(1e-20F);
    const auto squares = (y - expected).square() / (expected * (1 + technical_dispersion * expected));
    spreads[gene] = {mean, squares.min(static_cast<float>(values.size())).cast<double>().mean()};
  });
  return spreads;
}

std::vector<GeneSpread> spread_of_values(const MatrixView& matrix, bool take_logarithms, Context& context) {
  std::vector<GeneSpread> spreads(matrix.genes());
  for_each_gene(matrix, context, [&](int gene, std::span<float> values) {
    Eigen::ArrayXd x = Eigen::Map<const Eigen::ArrayXf>(values.data(), matrix.samples()).cast<double>();
    if (take_logarithms) x = x.log1p();
    spreads[gene] = {x.mean(), (x - x.mean()).square().mean()};
  });
  return spreads;
}

}  // namespace

std::vector<double> excess_variances(const MatrixView& values, Context& context) {
  constexpr float largest_logarithm = 50;
  const CountScale scale(values, context);
  const std::vector<GeneSpread> spreads =
      scale.has_counts()
          ? spread_of_counts(scale.counts(values), context)
          : spread_of_values(values, !scale.has_negative() && scale.largest() > largest_logarithm, context);

  std::vector<int> order = first_numbers(values.genes());
  std::ranges::sort(order, {},
                    [&](int gene) { return std::pair(spreads[gene].mean, spreads[gene].variance); });
  const int genes = values.genes();
  const int width = std::min(genes, std::clamp(genes / 20, 51, 501));
  std::vector<double> excess(genes);
  std::vector<double> window(width);
  for (int rank = 0; rank < genes; ++rank) {
    const int first = std::clamp(rank - width / 2, 0, genes - width);
    for (int i = 0; i < width; ++i) window[i] = spreads[order[first + i]].variance;
    std::ranges::nth_element(window, window.begin() + width / 2);
    excess[order[rank]] = spreads[order[rank]].variance - window[width / 2];
  }
  return excess;
}

std::vector<int> most_variable_genes(const MatrixView& values, std::vector<int> candidates, int count,
                                     Context& context) {
  if (count < 2)
    throw InputError(fmt::format("the number of variable genes is {}, but must be 2 or more", count));
  if (count < std::ssize(candidates)) {
    const std::vector<double> excess = excess_variances(values, context);
    std::ranges::stable_sort(candidates, std::greater(), [&](int gene) { return excess[gene]; });
    candidates.resize(count);
  }
  std::ranges::sort(candidates);
  return candidates;
}

}  // namespace tvnet
