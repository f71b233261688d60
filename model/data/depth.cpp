#include "model/data/depth.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <numeric>
#include <utility>

#include "model/base/random.hpp"
#include "model/data/views.hpp"

namespace tvnet {
namespace {

/// Up to this many genes are a panel, where a network could pass for depth.
constexpr int panel_size = 50;

/// The variance of a factor that all genes share: the median over pairs of their covariance, in units of
/// their loadings. Unlike a mean, it ignores the pairs with an edge. `loading(position, stratum)` is how
/// far the factor moves a gene, and `weight` how much the gene counts there.
double shared_variance(const MatrixView& genes, const Strata& strata,
                       const std::function<double(int, int)>& loading,
                       const std::function<double(int, int)>& weight, Context& context) {
  constexpr int most_samples = 20000;
  const int step = 1 + (genes.samples() - 1) / most_samples;
  Eigen::MatrixXf residuals(1 + (genes.samples() - 1) / step, genes.genes());
  Eigen::MatrixXf loadings(residuals.rows(), residuals.cols());
  for_each_gene(genes, context, [&](int gene, std::span<float> values) {
    std::vector<double> means(strata.count());
    for (std::size_t i = 0; i < values.size(); ++i) means[strata.of_sample[i]] += values[i];
    for (int row = 0; row < residuals.rows(); ++row) {
      const int sample = row * step;
      const int s = strata.of_sample[sample];
      const double size = strata.sizes[s];
      residuals(row, gene) = static_cast<float>(weight(gene, s) * (values[sample] - means[s] / size));
      loadings(row, gene) = static_cast<float>(weight(gene, s) * loading(gene, s) * std::sqrt(1 - 1 / size));
    }
  });
  std::vector<double> pairs;
  for (int a = 0; a < genes.genes(); ++a) {
    for (int b = 0; b < a; ++b) {
      const double unit = loadings.col(a).cast<double>().dot(loadings.col(b).cast<double>());
      if (unit > 0)
        pairs.push_back(residuals.col(a).cast<double>().dot(residuals.col(b).cast<double>()) / unit);
    }
  }
  if (pairs.empty()) return 0;
  std::ranges::sort(pairs);
  if (genes.genes() <= panel_size && pairs[pairs.size() / 4] <= 0) return 0;
  return pairs[pairs.size() / 2];
}

double depth_variance(const MatrixView& counts, const Strata& strata, std::span<const CountFit> fits,
                      Context& context) {
  constexpr std::size_t most_genes = 100;
  const auto weight = [&](int gene, int s) { return 1 / (1 + fits[gene].dispersion * fits[gene].rates[s]); };
  std::vector<double> information(fits.size());
  for (int gene = 0; gene < counts.genes(); ++gene) {
    for (int s = 0; s < strata.count(); ++s)
      information[gene] += strata.sizes[s] * weight(gene, s) * fits[gene].rates[s];
  }
  std::vector<int> best = first_numbers(counts.genes());
  std::ranges::stable_sort(best, std::greater(), [&](int gene) { return information[gene]; });
  best.resize(std::min(best.size(), most_genes));
  return shared_variance(
      view_of_genes(counts, best), strata, [&](int i, int s) { return fits[best[i]].rates[s]; },
      [&](int i, int s) { return weight(best[i], s); }, context);
}

/// The mean square of the values about their strata's means.
template <typename Real>
double variance_within(std::span<const Real> values, const Strata& strata) {
  std::vector<double> sums(strata.count());
  double squares = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    sums[strata.of_sample[i]] += values[i];
    squares += static_cast<double>(values[i]) * values[i];
  }
  for (int s = 0; s < strata.count(); ++s) squares -= sums[s] * sums[s] / strata.sizes[s];
  return squares / std::max(1, static_cast<int>(values.size()) - strata.count());
}

}  // namespace

CountFit::CountFit(std::span<const float> counts, const Strata& strata, std::span<const double> depths)
    : rates(strata.count()) {
  struct Sums {
    double y = 0, yy = 0, yd = 0, d = 0, dd = 0;
  };
  std::vector<Sums> sums(strata.count());
  for (std::size_t i = 0; i < counts.size();) {
    const int s = strata.of_sample[i];
    Sums own = sums[s];
    for (; i < counts.size() && strata.of_sample[i] == s; ++i) {
      const double y = counts[i];
      const double d = depths[i];
      own = {own.y + y, own.yy + y * y, own.yd + y * d, own.d + d, own.dd + d * d};
    }
    sums[s] = own;
  }
  double excess = 0;
  double squares = 0;
  for (int s = 0; s < strata.count(); ++s) {
    const Sums& own = sums[s];
    const double rate = own.y / own.d;
    rates[s] = static_cast<float>(rate);
    const double weight = 1 / ((1 + rate) * (1 + rate));
    const double freedom = 1 - 1.0 / strata.sizes[s];
    excess += weight * (own.yy - 2 * rate * own.yd + rate * rate * own.dd - freedom * own.y);
    squares += weight * freedom * rate * rate * own.dd;
  }
  dispersion = squares > 0 ? std::max(excess / squares, 0.0) : 0;
}

DepthPosterior depth_posterior(const MatrixView& counts, const Strata& strata, Context& context) {
  if (counts.genes() < least_genes_for_depth) return {};
  std::vector<double> depths(counts.samples(), 1.0);
  std::vector<CountFit> fits(counts.genes());
  for_each_gene(counts, context,
                [&](int gene, std::span<float> values) { fits[gene] = CountFit(values, strata, depths); });
  const double variance = depth_variance(counts, strata, fits, context);
  constexpr double least_variance = 1e-6;
  if (variance < least_variance) return {};

  // Quasi-likelihood: a count is worth 1 / (1 + dispersion x mean) of a Poisson count.
  constexpr double least_dispersion = 0.01;
  constexpr int rounds = 2;
  std::vector<double> shapes;
  std::vector<double> rates;
  for (int round = 0; round < rounds; ++round) {
    shapes.assign(depths.size(), 1 / variance);
    rates = shapes;
    for_each_block(counts, context, [&](int gene, int first, std::span<float> values) {
      const CountFit& fit = fits[gene];
      const double dispersion = std::max((fit.dispersion - variance) / (1 + variance), least_dispersion);
      for (std::size_t i = 0, cell = first; i < values.size(); ++i, ++cell) {
        const double mean = fit.rates[strata.of_sample[cell]];
        const double worth = 1 / (1 + dispersion * mean * depths[cell]);
        shapes[cell] += worth * values[i];
        rates[cell] += worth * mean;
      }
    });
    std::ranges::transform(shapes, rates, depths.begin(), std::divides());
  }
  return {std::move(shapes), std::move(rates), variance};
}

std::vector<double> DepthPosterior::draw(const Key& key) const {
  constexpr double least_depth = 1e-3;
  std::vector<double> depths(shapes.size());
  for (std::size_t cell = 0; cell < depths.size(); ++cell)
    depths[cell] = std::max(Rng(key.with("cell", cell)).gamma(shapes[cell]) / rates[cell], least_depth);
  return depths;
}

std::vector<double> shared_level(const MatrixView& values, const Strata& strata,
                                 const std::optional<Key>& key, Context& context) {
  const double genes = values.genes();
  if (genes < least_genes_for_depth) return {};
  std::vector<double> level(values.samples());
  for_each_block(values, context, [&](int /*gene*/, int first, std::span<float> block) {
    for (std::size_t i = 0; i < block.size(); ++i) level[first + i] += block[i] / genes;
  });
  const double total = variance_within<double>(level, strata);
  double shared = 0;
  if (genes <= panel_size) {
    const auto one = [](int, int) { return 1.0; };
    shared = std::min(total, shared_variance(values, strata, one, one, context));
  } else {
    std::vector<double> variances(values.genes());
    for_each_gene(values, context, [&](int gene, std::span<float> own) {
      variances[gene] = variance_within<float>(own, strata);
    });
    shared = (total * genes - std::accumulate(variances.begin(), variances.end(), 0.0) / genes) / (genes - 1);
  }
  if (shared <= 0) return {};
  if (!key) return level;
  // Projected on the mean plus noise of variance v, two genes keep a covariance of shared - total^2 / (total
  // + v).
  const double spread = std::sqrt(std::max(total * (total / shared - 1), 0.0));
  Rng rng(*key);
  for (double& value : level) value += spread * rng.normal();
  return level;
}

}  // namespace tvnet
