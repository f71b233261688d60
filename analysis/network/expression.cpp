#include "analysis/network/expression.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <numbers>
#include <numeric>
#include <span>

#include "analysis/network/covariate_offsets.hpp"
#include "model/data/count_scale.hpp"
#include "model/data/measurement.hpp"
#include "model/data/scoring.hpp"
#include "model/data/views.hpp"

namespace tvnet {
namespace {

using CellValues = std::vector<double>;

double mean_of(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0) /
         std::max<double>(static_cast<double>(values.size()), 1);
}

/// The variance of a mean, from each cell's influence on it.
float variance_of_mean(std::span<const double> influences) {
  const auto cells = static_cast<double>(influences.size());
  const double mean = mean_of(influences);
  double squares = 0;
  for (const double influence : influences) squares += (influence - mean) * (influence - mean);
  return static_cast<float>(squares / cells / (cells - 1));
}

/// Gene after gene, each at every time.
std::vector<float> means_by_time(const MatrixView& values, const TimeGroups& groups, Context& context) {
  std::vector<float> means(groups.sizes.size() * values.genes());
  for_each_gene(values, context, [&](int gene, std::span<float> rest) {
    for (std::size_t t = 0; t < groups.sizes.size(); rest = rest.subspan(groups.sizes[t++])) {
      const std::span<float> own = rest.first(groups.sizes[t]);
      means[gene * groups.sizes.size() + t] =
          static_cast<float>(std::accumulate(own.begin(), own.end(), 0.0) / groups.sizes[t]);
    }
  });
  return means;
}

/// What brings each cell's counts to the mean depth.
std::vector<float> depth_factors(const DataView& data, const MatrixView& all_counts, Context& context) {
  const Covariate* given = find_total(data);
  CellValues totals = given != nullptr ? given->values : CellValues(all_counts.samples());
  if (given == nullptr) {
    for_each_block(all_counts, context, [&](int, int first, std::span<float> counts) {
      for (std::size_t i = 0; i < counts.size(); ++i) totals[first + i] += counts[i];
    });
  }
  const double mean = mean_of(totals);
  std::vector<float> factors;
  for (const double total : totals) factors.push_back(total > 0 ? static_cast<float>(mean / total) : 0);
  return factors;
}

MatrixView scaled_by_cell(const MatrixView& values, std::vector<float> factors) {
  return rewritten_view(values, [factors = std::move(factors)](int, int first, std::span<float> own) {
    for (std::size_t i = 0; i < own.size(); ++i) own[i] *= factors[first + i];
  });
}

/// A module that takes a fifth of the counts would make all others seem to fall. So each time is also scaled
/// until its median gene is at its overall mean, if enough genes are counted well enough for a median.
void level_median_gene(std::vector<float>& factors, const MatrixView& all_counts, const TimeGroups& groups,
                       Context& context) {
  constexpr double least_counts = 20;
  constexpr std::size_t least_genes = 50;
  const std::vector<float> means = means_by_time(scaled_by_cell(all_counts, factors), groups, context);
  double shallowest = std::numeric_limits<double>::infinity();
  for (int t = 0, cell = 0; t < groups.count(); ++t) {
    double depth = 0;
    for (const int end = cell + groups.sizes[t]; cell < end; ++cell)
      depth += factors[cell] > 0 ? 1 / factors[cell] : 0;
    shallowest = std::min(shallowest, depth);
  }
  std::vector<std::vector<double>> ratios(groups.count());
  for (std::size_t first = 0; first < means.size(); first += ratios.size()) {
    const double overall =
        std::inner_product(groups.sizes.begin(), groups.sizes.end(), &means[first], 0.0) / groups.samples();
    for (std::size_t t = 0; t < ratios.size() && overall * shallowest >= least_counts; ++t)
      ratios[t].push_back(means[first + t] / overall);
  }
  for (int t = 0; t < groups.count() && ratios[t].size() >= least_genes; ++t) {
    const auto median = ratios[t].begin() + std::ssize(ratios[t]) / 2;
    std::nth_element(ratios[t].begin(), median, ratios[t].end());
    for (float& factor : std::span(factors).subspan(groups.start(t), groups.sizes[t]))
      factor /= *median > 0 ? static_cast<float>(*median) : 1;
  }
}

CellValues gene_values(const MatrixView& values, int gene) {
  CellValues own(values.samples());
  values.read(gene, 0, std::span(own));
  return own;
}

/// Calls `visit(b, first, cells)` for each block, where `first` is its place among the blocked samples.
void for_each_replicate(const Replicates& replicates, const std::function<void(int, int, int)>& visit) {
  for (int b = 0, first = 0; b < std::ssize(replicates.blocks); first += replicates.blocks[b++].cells)
    visit(b, first, replicates.blocks[b].cells);
}

CellValues in_blocks(const CellValues& values, const BlockedSamples& blocked) {
  CellValues taken;
  taken.reserve(blocked.samples.size());
  for (const int sample : blocked.samples) taken.push_back(values[sample]);
  return taken;
}

CellValues module_expression(const MatrixView& values, std::span<const int> genes, const TimeGroups& groups,
                             bool of_counts) {
  CellValues expression(values.samples());
  for (const int gene : genes) {
    const CellValues own = gene_values(values, gene);
    const double mean = mean_of(own);
    double squares = 0;
    for (int t = 0; t < groups.count() && !of_counts; ++t) {
      const auto part = std::span(own).subspan(groups.start(t), groups.sizes[t]);
      const double centre = mean_of(part);
      for (const double value : part) squares += (value - centre) * (value - centre);
    }
    const double unit = of_counts ? mean : std::sqrt(squares / (groups.samples() - groups.count()));
    for (std::size_t cell = 0; cell < own.size() && unit > 0; ++cell)
      expression[cell] += (own[cell] - (of_counts ? 0 : mean)) / unit / static_cast<double>(genes.size());
  }
  return expression;
}

/// `values` and `offsets` are those of the blocked samples.
std::vector<BlockValue> block_levels(CellValues values, const CellValues& offsets,
                                     const Replicates& replicates, bool of_counts) {
  std::vector<BlockValue> levels(replicates.blocks.size());
  for_each_replicate(replicates, [&](int b, int first, int cells) {
    const std::span<double> own = std::span(values).subspan(first, cells);
    if (!of_counts) {
      for (int i = 0; i < cells; ++i) own[i] -= offsets[first + i];
      levels[b] = {static_cast<float>(mean_of(own)), variance_of_mean(own)};
      return;
    }
    // Observed over expected. A block without any count is taken to have half a cell's worth.
    double expected = 0;
    for (int i = 0; i < cells; ++i) expected += std::exp(offsets[first + i]) / cells;
    const bool seen = mean_of(own) > 0;
    const double mean = seen ? mean_of(own) : 0.5 / cells;
    for (int i = 0; i < cells; ++i)
      own[i] = (own[i] / mean - std::exp(offsets[first + i]) / expected) / std::numbers::ln2;
    levels[b] = {static_cast<float>(std::log2(mean / expected)), seen ? variance_of_mean(own) : 4};
  });
  return levels;
}

/// Sets the coherences, and puts the genes in order.
void measure_coherence(const PreparedData& data, ModuleCourse& course) {
  const Replicates& replicates = data.replicates();
  const Measurement* measurement = data.measurement();
  // Of each block, over the genes that vary in it: their squared weights, attenuations and squared
  // attenuations.
  std::vector<std::array<double, 3>> totals(replicates.blocks.size());
  const auto weighted_scores = [&](int gene, bool tally) {
    CellValues scores = in_blocks(gene_values(data.view().values, gene), data.blocked());
    for_each_replicate(replicates, [&](int b, int first, int cells) {
      const std::span<double> own = std::span(scores).subspan(first, cells);
      const int t = replicates.blocks[b].time;
      const double mean = mean_of(own);
      const double deviation = std::ranges::min(own) < std::ranges::max(own)
                                   ? std::sqrt(1.0 * variance_of_mean(own) * (cells - 1))
                                   : 0;
      const double weight = deviation == 0 ? 0 : measurement != nullptr ? measurement->weight(gene, t) : 1;
      for (double& value : own) value = weight == 0 ? 0 : weight * (value - mean) / deviation;
      const double attenuation = measurement != nullptr ? weight * measurement->fidelity(gene, t) : weight;
      if (tally)
        totals[b] = {totals[b][0] + weight * weight, totals[b][1] + attenuation,
                     totals[b][2] + attenuation * attenuation};
    });
    return scores;
  };
  CellValues sums(data.blocked().samples.size());
  CellValues squares(sums.size());
  for (const int gene : course.genes) {
    const CellValues scores = weighted_scores(gene, true);
    for (std::size_t i = 0; i < sums.size(); ++i) {
      sums[i] += scores[i];
      squares[i] += scores[i] * scores[i];
    }
  }

  course.coherences.resize(replicates.blocks.size());
  for_each_replicate(replicates, [&](int b, int first, int cells) {
    const double pairs = totals[b][1] * totals[b][1] - totals[b][2];
    if (pairs < 1e-6) return;
    CellValues products(cells);
    for (int i = 0; i < cells; ++i)
      products[i] = (sums[first + i] * sums[first + i] - squares[first + i]) / pairs;
    const double correlation = mean_of(products);
    // A cell also moves the spreads that a correlation is divided by.
    for (int i = 0; i < cells; ++i) products[i] -= correlation * squares[first + i] / totals[b][0];
    course.coherences[b] = {static_cast<float>(std::clamp(correlation, -1.0, 1.0)),
                            variance_of_mean(products)};
  });

  std::vector<std::pair<double, int>> ties;
  for (const int gene : course.genes) {
    const CellValues scores = weighted_scores(gene, false);
    double tie = 0;
    for (std::size_t i = 0; i < sums.size(); ++i) tie += scores[i] * (sums[i] - scores[i]);
    ties.emplace_back(-tie, gene);
  }
  std::ranges::sort(ties);
  std::ranges::transform(ties, course.genes.begin(), &std::pair<double, int>::second);
}

}  // namespace

Expression measure_expression(const DataView& given, const PreparedData& prepared, const Modules& modules,
                              Context& context) {
  const TimeGroups& groups = given.groups;
  Expression expression{.of_counts = prepared.transform() == "counts",
                        .modules = std::vector<ModuleCourse>(modules.count())};
  MatrixView values = given.values;
  if (expression.of_counts) {
    const CountScale scale(measured_genes(given), context);
    const MatrixView all_counts = scale.counts(measured_genes(given));
    std::vector<float> factors = depth_factors(given, all_counts, context);
    level_median_gene(factors, all_counts, groups, context);
    values = scaled_by_cell(scale.counts(given.values), std::move(factors));
  }
  expression.gene_means = means_by_time(values, groups, context);
  if (modules.count() == 0) return expression;

  for (int gene = 0; gene < std::ssize(modules.of_gene); ++gene) {
    if (modules.of_gene[gene] > 0) expression.modules[modules.of_gene[gene] - 1].genes.push_back(gene);
  }
  const CovariateOffsets offsets(given.covariates, prepared.blocked());
  context.for_each(modules.count(), "", [&](std::int64_t number) {
    ModuleCourse& course = expression.modules[number];
    const CellValues own = module_expression(values, course.genes, groups, expression.of_counts);
    const CellValues blocked = in_blocks(own, prepared.blocked());
    course.levels = block_levels(blocked, offsets.of(blocked, expression.of_counts), prepared.replicates(),
                                 expression.of_counts);
    measure_coherence(prepared, course);
    if (static_cast<double>(number + 1) * groups.samples() > max_cell_scores) return;
    for (const double value : own)
      course.scores.push_back(static_cast<float>(expression.of_counts ? std::log2(1 + value) : value));
  });
  return expression;
}

}  // namespace tvnet
