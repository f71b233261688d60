#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/base/context.hpp"
#include "model/data/covariates.hpp"

/// A cell's depth moves all of its genes together. Left in, it makes every pair correlate. Estimated from G
/// genes and taken out, it makes every pair correlate by about -1 / G, which many cells turn into edges too.
/// A Measurement says how to correct the correlations for that. For a method that takes values as measured,
/// depth is instead *drawn* from its posterior given the genes: a draw and the data have the same joint law
/// as the true depth and the data, and genes that were independent given the one are so given the other.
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
/// information.
struct DepthPosterior {
  /// Of a gamma law for each cell. Empty if the genes show no depth.
  std::vector<double> shapes{};
  std::vector<double> rates{};
  /// The prior's.
  double variance = 0;

  [[nodiscard]] std::vector<double> draw(const Key& key) const;
};
DepthPosterior depth_posterior(const MatrixView& counts, const Strata& strata, Context& context);

/// For values that are not counts: a covariate that stands for what all genes share, from their mean. With a
/// key it is drawn. Empty if they share nothing.
std::vector<double> shared_level(const MatrixView& values, const Strata& strata,
                                 const std::optional<Key>& key, Context& context);

}  // namespace tvnet
