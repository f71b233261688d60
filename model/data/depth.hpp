#pragma once

#include <span>
#include <vector>

#include "model/base/context.hpp"
#include "model/data/covariates.hpp"

/// A cell's depth moves all of its genes together. Left in, it makes every pair correlate. Estimated from G
/// genes and taken out, it makes every pair correlate by about -1 / G, which many cells turn into edges too.
/// So depth is *drawn* from its posterior given the genes: a draw and the data have the same joint law as the
/// true depth and the data, and genes that were independent given the one are so given the other.
namespace tvnet {

/// With fewer genes, depth cannot be told from a network.
inline constexpr int least_genes_for_depth = 10;

/// A gene's counts as negative binomial, with mean `rates[stratum] * depth` and variance
/// `mean + dispersion * mean^2`.
struct CountFit {
  /// By moments. `depths` has one value per sample.
  CountFit(std::span<const float> counts, const Strata& strata, std::span<const double> depths);
  CountFit() = default;

  std::vector<float> rates;
  double dispersion = 0;
};

/// Each cell's depth relative to its stratum, under a gamma prior, with each gene weighted by its
/// information. Empty if the genes show no depth.
std::vector<double> draw_depths(const MatrixView& counts, const Strata& strata, const Key& key,
                                Context& context);

/// For values that are not counts: a covariate that stands for what all genes share, from their mean. Empty
/// if they share nothing.
std::vector<double> draw_shared_level(const MatrixView& values, const Strata& strata, const Key& key,
                                      Context& context);

}  // namespace tvnet
