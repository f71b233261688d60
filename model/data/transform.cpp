#include "model/data/transform.hpp"

#include <fmt/format.h>

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "model/base/error.hpp"
#include "model/data/count_scale.hpp"
#include "model/data/covariates.hpp"
#include "model/data/depth.hpp"
#include "model/data/scores.hpp"
#include "model/data/views.hpp"

namespace tvnet {
namespace {

/// Scores within a smaller time group say nothing.
constexpr int least_cells_to_transform = 3;
/// Values with more zeros than this, and none below, are taken to depend on depth.
constexpr double least_zero_share = 0.05;

const MatrixView& measured_genes(const DataView& data) {
  return data.all_genes.genes() > 0 ? data.all_genes : data.values;
}

/// Whether the genes are close to normal about their time groups' means, with one spread at all times.
bool looks_normal(const DataView& data, Context& context) {
  const TimeGroups& groups = data.groups;
  const Projected rest = project_out(data.values, groups, data.covariates, context);
  Eigen::ArrayXd squared_skewness = Eigen::ArrayXd::Zero(data.values.genes());
  Eigen::ArrayXd kurtosis = squared_skewness;
  const auto freedom = [&](int t) { return groups.sizes[t] - 1 - rest.spent_degrees[t]; };
  double samples = 0;
  for (int t = 0; t < groups.count(); ++t) samples += freedom(t) > 0 ? groups.sizes[t] : 0;
  for_each_gene(rest.values, context, [&](int gene, std::span<float> values) {
    Eigen::Array3d sums = Eigen::Array3d::Zero();
    for (int t = 0; t < groups.count(); ++t) {
      if (freedom(t) <= 0) continue;
      Eigen::ArrayXd x = Eigen::Map<Eigen::ArrayXf>(&values[groups.start(t)], groups.sizes[t]).cast<double>();
      x = (x - x.mean()) * std::sqrt(1.0 * groups.sizes[t] / freedom(t));
      sums += Eigen::Array3d(x.square().sum(), x.cube().sum(), x.square().square().sum()) / samples;
    }
    if (sums[0] == 0) return;
    squared_skewness[gene] = sums[1] * sums[1] / (sums[0] * sums[0] * sums[0]);
    kurtosis[gene] = sums[2] / (sums[0] * sums[0]) - 3;
  });
  // In normal data the skewness has variance 6 / n, and the kurtosis 24 / n.
  const double error = std::sqrt(24 / samples);
  const double of_mean = 3 / std::sqrt(data.values.genes());
  return squared_skewness.mean() < 0.1 + 6 / samples * (1 + 2 * of_mean) &&
         kurtosis.mean() < 0.3 + error * of_mean && kurtosis.maxCoeff() < 1 + 8 * error;
}

/// Scores, and what must yet be projected out of them.
struct Scored {
  MatrixView scores;
  std::vector<Covariate> depth;

  void add_level(const MatrixView& values, const DataView& data, const Strata& strata, Context& context) {
    std::vector<double> level = draw_shared_level(values, strata, data.noise.with("level"), context);
    if (!level.empty()) depth.push_back({"", std::move(level)});
  }
};

Scored score_counts(const DataView& data, const CountScale& scale, const Strata& strata, Context& context) {
  if (scale.has_negative())
    throw InputError("transform is \"counts\", but some values are negative; use \"ranks\" or \"auto\"");
  std::vector<double> depths =
      draw_depths(scale.counts(measured_genes(data)), strata, data.noise.with("depth"), context);
  const bool has_depth = !depths.empty();
  depths.resize(data.values.samples(), 1);
  const auto scores_of = [&](const MatrixView& values) {
    return count_scores(scale.counts(values), strata, depths, context);
  };
  Scored scored{scores_of(data.values), {}};
  if (!has_depth) return scored;
  // These take out what the negative binomial gets wrong: how a gene depends on depth, and the depth itself.
  Covariate& logarithm = scored.depth.emplace_back(Covariate{"", depths});
  for (double& value : logarithm.values) value = std::log(value);
  scored.add_level(data.all_genes.genes() > 0 ? scores_of(data.all_genes) : scored.scores, data, strata,
                   context);
  return scored;
}

Scored score_ranks(const DataView& data, bool has_depth, const Strata& strata, Context& context) {
  Scored scored{rank_scores(data.values, strata, context), {}};
  if (!has_depth) return scored;
  scored.add_level(data.all_genes.genes() > 0 ? rank_scores(data.all_genes, strata, context) : scored.scores,
                   data, strata, context);
  // Once normalised, a deep cell has more genes seen but lower values in them, so one level is not enough.
  // But two together leave pairs a correlation of about -1 / genes, which must not show in so many cells.
  const MatrixView seen = rewritten_view(measured_genes(data), [](int, int, std::span<float> values) {
    for (float& value : values) value = value != 0 ? 1 : 0;
  });
  if (seen.genes() >= 2 * std::sqrt(seen.samples())) scored.add_level(seen, data, strata, context);
  if (!scored.depth.empty())
    scored.scores = depth_adjusted_scores(scored.scores, strata, scored.depth.back().values, context);
  return scored;
}

std::string depth_sentence(const Scored& scored, int genes) {
  if (!scored.depth.empty())
    return fmt::format(" Each cell's depth, judged by {} genes, is taken out.", genes);
  if (genes >= least_genes_for_depth) return " The cells show no difference in depth.";
  return fmt::format(" {} genes are too few to show depth: if it varies, give its logarithm as a covariate.",
                     genes);
}

/// Replaces the values by their scores, unless "auto" finds no need. Adds to `covariates`.
std::string apply_transform(DataView& data, std::string_view wanted, std::vector<Covariate>& covariates,
                            Context& context) {
  const bool automatic = wanted == "auto";
  if (std::ranges::max(data.groups.sizes) < least_cells_to_transform) {
    if (!automatic) {
      throw InputError(fmt::format("transform \"{}\" needs a time group of at least {} cells", wanted,
                                   least_cells_to_transform));
    }
    context.note("Transform: none, as the time groups are too small for one.");
    return "none";
  }
  const CountScale scale(measured_genes(data), context);
  const bool counts = automatic ? scale.has_counts() : wanted == "counts";
  const bool has_depth = counts || (!scale.has_negative() && scale.zero_share() > least_zero_share);
  if (automatic && !has_depth && looks_normal(data, context)) {
    context.note("Transform: none, as the values look normal within each time.");
    return "none";
  }
  const Strata strata(data.groups, data.covariates);
  const Scored scored =
      counts ? score_counts(data, scale, strata, context) : score_ranks(data, has_depth, strata, context);
  data.values = jittered_scores(scored.scores, data, strata, context);
  std::ranges::copy(scored.depth, std::back_inserter(covariates));

  std::string name = counts ? "counts" : "ranks";
  std::string note = "Transform: " + name;
  if (automatic) {
    note += fmt::format(", as the values are {}",
                        counts ? scale.description() : "neither counts nor normal with a steady spread");
  } else if (counts && !scale.has_counts()) {
    note += ", although the values are not whole numbers";
  }
  context.note(note + "." + (has_depth ? depth_sentence(scored, measured_genes(data).genes()) : ""));
  return name;
}

void check_freedom(const TimeGroups& groups, const Projected& projected, Context& context) {
  for (const std::string& name : projected.redundant) {
    if (!name.empty())
      context.note(
          fmt::format("Covariate \"{}\" adds nothing to the time groups and the other covariates.", name));
  }
  int exhausted = 0;
  int left = 0;
  for (int t = 0; t < groups.count(); ++t) {
    const int freedom = std::max(groups.sizes[t] - 1 - projected.spent_degrees[t], 0);
    left += freedom;
    if (freedom == 0 && projected.spent_degrees[t] > 0) ++exhausted;
  }
  if (exhausted == 0) return;
  if (left == 0)
    throw InputError("the covariates leave nothing to fit: they tell all cells of each time group apart");
  context.note(
      fmt::format("The covariates tell all cells apart in {} of the {} time groups, which so show no edge.",
                  exhausted, groups.count()));
}

Key request_key(std::string_view transform, std::span<const Covariate> covariates) {
  Key key = transform == "none" ? Key() : Key().with("transform", transform);
  for (const Covariate& covariate : covariates) key = hashed_into(key, covariate);
  return key;
}

}  // namespace

const Parameter& transform_parameter() {
  static const Parameter transform{.key = "transform",
                                   .type = ParameterType::text,
                                   .fallback = std::string("none"),
                                   .words = {"auto", "counts", "ranks", "none"},
                                   .help = "how to make each gene's values nearly normal within each time",
                                   .listed_if_set = true};
  return transform;
}

Transformed transform_data(DataView data, std::string_view transform, Context& context) {
  check_covariates(data.covariates, data.values.samples());
  const Key key = request_key(transform, data.covariates);
  std::vector<Covariate> covariates(data.covariates.begin(), data.covariates.end());
  const std::string done =
      transform == "none" ? "none" : apply_transform(data, transform, covariates, context);
  Projected projected = project_out(data.values, data.groups, covariates, context);
  check_freedom(data.groups, projected, context);
  if (done != "none" || !covariates.empty()) data.values = cached_view(projected.values, context);
  data.covariates = {};
  data.all_genes = {};
  return {std::move(data), done, std::move(projected.spent_degrees), key};
}

}  // namespace tvnet
