#include "model/data/scoring.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <utility>

#include "model/data/depth.hpp"
#include "model/data/level_scores.hpp"
#include "model/data/scores.hpp"
#include "model/data/views.hpp"

namespace tvnet {
namespace {

/// Each total over the mean in its stratum.
std::vector<double> depths_of_totals(std::vector<double> totals, const Strata& strata) {
  std::vector<double> means(strata.count());
  for (std::size_t i = 0; i < totals.size(); ++i)
    means[strata.of_sample[i]] += totals[i] / strata.sizes[strata.of_sample[i]];
  for (std::size_t i = 0; i < totals.size(); ++i) totals[i] /= means[strata.of_sample[i]];
  return totals;
}

/// Adds what the genes share to the covariates, if they share anything.
void add_level(Scored& scored, const MatrixView& values, const Strata& strata,
               const std::optional<Key>& noise, Context& context) {
  std::vector<double> level = shared_level(values, strata, noise, context);
  if (!level.empty()) scored.depth.push_back({"", std::move(level)});
}

/// Standardises and dilutes the scores, and sets the weights. Returns the variances of DilutedScores.
std::vector<float> dilute(Scored& scored, const DataView& data, const Strata& strata,
                          Measurement& measurement, Context& context) {
  const TimeGroups& groups = data.groups;
  find_silent_genes(data, true, measurement, context);
  std::vector<bool> silent;
  for (const float weight : measurement.weight.transpose().reshaped()) silent.push_back(weight == 0);
  DilutedScores diluted = diluted_scores(scored.scores, groups, strata, silent, context);
  scored.scores = std::move(diluted.scores);
  measurement.weight.setZero();
  auto variance = diluted.variances.begin();
  for (auto gene : measurement.weight.rowwise()) {
    for (int s = 0; s < strata.count(); ++s) {
      const int t = strata.group[s];
      gene[t] += *variance++ * static_cast<float>(strata.sizes[s]) / static_cast<float>(groups.sizes[t]);
    }
  }
  measurement.weight = measurement.weight.min(1).sqrt();
  return std::move(diluted.variances);
}

/// A stratum counts towards its time group by its share of the gene's variance.
void describe_counts(int gene, const LevelFit& fit, std::span<const float> variances, const Strata& strata,
                     const LevelDepths& depths, Measurement& measurement) {
  Eigen::ArrayX4d sums = Eigen::ArrayX4d::Zero(measurement.weight.cols(), 4);
  for (int s = 0; s < strata.count(); ++s) {
    const LevelFit::Stratum& own = fit.strata[s];
    if (own.law == nullptr) continue;
    const double of_depth = depths.information.empty() ? 0 : depth_information(own) / depths.information[s];
    sums.row(strata.group[s]) += double{variances[s]} * strata.sizes[s] *
                                 Eigen::Array4d(1, own.information.level, own.information.cross, of_depth);
  }
  for (int t = 0; t < sums.rows(); ++t) {
    if (sums(t, 0) == 0) continue;
    measurement.fidelity(gene, t) = static_cast<float>(std::sqrt(sums(t, 1) / sums(t, 0)));
    measurement.bend(gene, t) = static_cast<float>(sums(t, 2) / sums(t, 1) / std::numbers::sqrt2);
    measurement.depth_direction(gene, t) =
        static_cast<float>(std::sqrt(std::min(sums(t, 3) / sums(t, 0), 0.5)));
  }
}

Scored score_levels(const DataView& data, const CountScale& scale, const Strata& strata,
                    Measurement& measurement, Context& context) {
  Scored scored;
  LevelDepths depths;
  if (const Covariate* total = find_total(data)) {
    for (const double depth : depths_of_totals(total->values, strata))
      depths.logs.push_back(static_cast<float>(std::log(depth)));
  } else {
    measurement.genes_for_depth = measured_genes(data).genes();
    depths = LevelDepths(scale.counts(measured_genes(data)), strata, context);
    // This takes out how a gene depends on depth beyond the law.
    if (!depths.logs.empty()) scored.depth.push_back({"", {depths.logs.begin(), depths.logs.end()}});
    depths.logs.resize(data.values.samples());
  }
  const MatrixView counts = scale.counts(data.values);
  const std::vector<LevelFit> fits = fit_levels(counts, strata, depths.logs, context);
  scored.scores = level_scores(counts, fits, strata, depths.logs);
  const std::vector<float> variances = dilute(scored, data, strata, measurement, context);
  for (std::size_t gene = 0; gene < fits.size(); ++gene) {
    describe_counts(static_cast<int>(gene), fits[gene], std::span(variances).subspan(gene * strata.count()),
                    strata, depths, measurement);
  }
  return scored;
}

Scored score_roots(const DataView& data, const CountScale& scale, const Strata& strata, Context& context) {
  const Covariate* total = find_total(data);
  std::vector<double> depths = total != nullptr
                                   ? depths_of_totals(total->values, strata)
                                   : depth_posterior(scale.counts(measured_genes(data)), strata, context)
                                         .draw(data.noise.with("depth"));
  const bool drawn = total == nullptr && !depths.empty();
  depths.resize(data.values.samples(), 1);
  const auto scores_of = [&](const MatrixView& values) {
    return count_scores(scale.counts(values), strata, depths, context);
  };
  Scored scored{scores_of(data.values)};
  if (drawn) {
    // These take out what the negative binomial gets wrong: how a gene depends on depth, and the depth
    // itself.
    Covariate& logarithm = scored.depth.emplace_back(Covariate{"", depths});
    for (double& value : logarithm.values) value = std::log(value);
    add_level(scored, data.all_genes.genes() > 0 ? scores_of(data.all_genes) : scored.scores, strata,
              data.noise.with("level"), context);
  }
  scored.scores = jittered_scores(scored.scores, data, strata, context);
  return scored;
}

}  // namespace

Scored score_counts(const DataView& data, const CountScale& scale, Measurement* measurement,
                    Context& context) {
  const Strata strata(data.groups, data.covariates);
  return measurement != nullptr ? score_levels(data, scale, strata, *measurement, context)
                                : score_roots(data, scale, strata, context);
}

Scored score_ranks(const DataView& data, bool has_depth, Measurement* measurement, Context& context) {
  const Strata strata(data.groups, data.covariates);
  Scored scored{rank_scores(data.values, strata, context)};
  if (has_depth && find_total(data) == nullptr) {
    const auto noise = measurement == nullptr ? std::optional(data.noise.with("level")) : std::nullopt;
    add_level(scored,
              data.all_genes.genes() > 0 ? rank_scores(data.all_genes, strata, context) : scored.scores,
              strata, noise, context);
    // Once normalised, a deep cell has more genes seen but lower values in them, so one level is not enough.
    // But two together leave pairs a correlation of about -1 / genes, which must not show in so many cells.
    const MatrixView seen = rewritten_view(measured_genes(data), [](int, int, std::span<float> values) {
      for (float& value : values) value = value != 0 ? 1 : 0;
    });
    if (seen.genes() >= 2 * std::sqrt(seen.samples())) add_level(scored, seen, strata, noise, context);
  }
  if (!scored.depth.empty())
    scored.scores = depth_adjusted_scores(scored.scores, strata, scored.depth.back().values, context);
  if (measurement == nullptr) {
    scored.scores = jittered_scores(scored.scores, data, strata, context);
    return scored;
  }
  dilute(scored, data, strata, *measurement, context);
  if (!scored.depth.empty())
    measurement->depth_direction = static_cast<float>(1 / std::sqrt(measured_genes(data).genes()));
  return scored;
}

void find_silent_genes(const DataView& data, bool rare, Measurement& measurement, Context& context) {
  const TimeGroups& groups = data.groups;
  for_each_gene(data.values, context, [&](int gene, std::span<float> values) {
    for (int t = 0; t < groups.count(); ++t) {
      const std::span<float> own = values.subspan(groups.start(t), groups.sizes[t]);
      const auto seen = std::ssize(own) - std::ranges::count(own, 0.F);
      measurement.seen(gene, t) = static_cast<float>(seen) / static_cast<float>(std::max(groups.sizes[t], 1));
      if (is_constant(own) || (rare && seen * seen < std::ssize(own))) measurement.weight(gene, t) = 0;
    }
  });
}

const MatrixView& measured_genes(const DataView& data) {
  return data.all_genes.genes() > 0 ? data.all_genes : data.values;
}

const Covariate* find_total(const DataView& data) {
  const auto total = std::ranges::find_if(data.covariates, &Covariate::is_total);
  return total == data.covariates.end() ? nullptr : &*total;
}

}  // namespace tvnet
