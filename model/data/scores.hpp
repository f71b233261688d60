#pragma once

#include <span>
#include <vector>

#include "model/base/context.hpp"
#include "model/data/covariates.hpp"

namespace tvnet {

/// The mean and standard deviation of cbrt(y + 1/2), for a negative binomial count y.
struct RootMoments {
  double mean = 0;
  double deviation = 0;
};
RootMoments root_moments(double mean, double dispersion);

/// Each count's cube root, less its mean and over its standard deviation under the gene's CountFit. The cube
/// root makes a gamma variable nearly normal, so these are close to mid-point quantile residuals, but need no
/// table per gene. They are 0 in a stratum where the gene is constant.
MatrixView count_scores(const MatrixView& counts, const Strata& strata, std::span<const double> depths,
                        Context& context);

/// The mean of a standard normal variable between two of its quantiles.
double normal_mean_between(double lower_share, double upper_share);

/// Normal scores within each stratum: of n values, those with ranks a + 1 to b, which are tied, all get
/// `normal_mean_between(a / n, b / n)`. Past 512 distinct values they are interpolated, within 0.05.
MatrixView rank_scores(const MatrixView& values, const Strata& strata, Context& context);

/// Takes from each gene's scores their slope on `depth` in each stratum, and makes their spread the same at
/// any depth. A rare gene varies more in deep cells, and two genes that share their spread correlate by
/// chance more often than a regression expects.
MatrixView depth_adjusted_scores(const MatrixView& scores, const Strata& strata,
                                 std::span<const double> depth, Context& context);

/// Gives the scores mean 0 and variance 1 in each stratum, and dilutes them with normal noise where a few
/// cells carry them.
///
/// The correlation of two independent genes in n cells has skewness g1 g2 / sqrt(n), from theirs. Two rare
/// genes that meet in one cell thus look like a strong edge. Noise is added until a gene's squared skewness
/// and its excess kurtosis are at most a fixed multiple of sqrt(n), so most genes get none. A gene that is
/// constant in a time group of `data` is 0 there.
MatrixView jittered_scores(const MatrixView& scores, const DataView& data, const Strata& strata,
                           Context& context);

/// The same without the noise, so that a diluted gene has a variance below 1.
struct DilutedScores {
  MatrixView scores;
  /// Gene after gene, for each stratum.
  std::vector<float> variances;
};
/// The gene at `gene * T + t` of `silent` is 0 in time group t.
DilutedScores diluted_scores(const MatrixView& scores, const TimeGroups& groups, const Strata& strata,
                             const std::vector<bool>& silent, Context& context);

}  // namespace tvnet
