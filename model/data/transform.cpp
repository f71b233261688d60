#include "model/data/transform.hpp"

#include <fmt/format.h>

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <utility>

#include "model/base/error.hpp"
#include "model/data/count_scale.hpp"
#include "model/data/covariates.hpp"
#include "model/data/depth.hpp"
#include "model/data/hidden_factors.hpp"
#include "model/data/measurement.hpp"
#include "model/data/scoring.hpp"
#include "model/data/views.hpp"

namespace tvnet {
namespace {

/// Scores within a smaller time group say nothing.
constexpr int least_cells_to_transform = 3;
/// Values with more zeros than this, and none below, are taken to depend on depth.
constexpr double least_zero_share = 0.05;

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

std::string depth_sentence(const DataView& data, bool found) {
  const int genes = measured_genes(data).genes();
  if (find_total(data) != nullptr) return " Each cell's depth, judged by its total, is taken out.";
  if (found) return fmt::format(" Each cell's depth, judged by {} genes, is taken out.", genes);
  if (genes >= least_genes_for_depth) return " The cells show no difference in depth.";
  return fmt::format(
      " {} genes are too few to show depth: if it varies, give each cell's total with <<total>>.", genes);
}

/// Replaces the values by their scores, unless "auto" finds no need. Adds to `covariates`, and fills the
/// measurement if there is one.
std::string apply_transform(DataView& data, std::string_view wanted, std::vector<Covariate>& covariates,
                            Measurement* measurement, Context& context) {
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
  if (counts && scale.has_negative())
    throw InputError("transform is \"counts\", but some values are negative; use \"ranks\" or \"auto\"");
  const Scored scored = counts ? score_counts(data, scale, measurement, context)
                               : score_ranks(data, has_depth, measurement, context);
  data.values = scored.scores;
  std::ranges::copy(scored.depth, std::back_inserter(covariates));

  std::string name = counts ? "counts" : "ranks";
  std::string note = "Transform: " + name;
  if (automatic) {
    note += fmt::format(", as the values are {}",
                        counts ? scale.description() : "neither counts nor normal with a steady spread");
  } else if (counts && !scale.has_counts()) {
    note += ", although the values are not whole numbers";
  }
  context.note(note + "." + (has_depth ? depth_sentence(data, !scored.depth.empty()) : ""));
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

/// What is projected out is no counting noise, so the noise is a larger share of what is `left`. `lost` is
/// the share of a gene's own variation that went with it.
void lower_fidelity(Measurement& measurement, std::span<const float> left, const Eigen::ArrayXXf& lost) {
  if (left.empty()) return;
  constexpr float least_share = 0.2F;
  const Eigen::Map<const Eigen::ArrayXXf> shares(left.data(), lost.cols(), lost.rows());
  const Eigen::ArrayXXf before = measurement.fidelity.square();
  measurement.fidelity =
      (1 - (1 - before) * (1 - lost) / shares.transpose()).max(least_share * before).sqrt();
}

/// Factors act on the logarithm of a rate, so the scores of counts also follow their products with each other
/// and with depth. A time group takes those out if it has 10 cells for each.
void add_products(std::vector<Covariate>& factors, std::span<const double> depth, const TimeGroups& groups) {
  constexpr int most_multiplied = 6;
  const int count = std::min(static_cast<int>(factors.size()), most_multiplied);
  const int columns = count * (count + 5) / 2;
  for (int i = 0; i < count; ++i) {
    for (int j = depth.empty() ? 0 : -1; j <= i; ++j) {
      std::vector<double> product = factors[i].values;
      for (int t = 0, cell = 0; t < groups.count(); ++t) {
        for (const int end = cell + groups.sizes[t]; cell < end; ++cell)
          product[cell] *= groups.sizes[t] < 10 * columns ? 0 : j < 0 ? depth[cell] : factors[j].values[cell];
      }
      factors.push_back({"", std::move(product)});
    }
  }
}

void take_out_factors(Transformed& result, Measurement& measurement, std::span<const double> log_depths,
                      std::optional<int> count, Context& context) {
  const TimeGroups& groups = result.data.groups;
  result.factors =
      std::make_shared<HiddenFactors>(find_hidden_factors(result.data, measurement, count, context));
  if (result.factors->count() == 0) return;
  std::vector<Covariate> scores;
  for (const auto& column : result.factors->scores.colwise())
    scores.push_back({"", {column.begin(), column.end()}});
  if (result.transform == "counts") add_products(scores, log_depths, groups);
  Projected projected = project_out(result.data.values, groups, scores, context);
  for (int t = 0; t < groups.count(); ++t)
    result.spent_degrees[t] = projected.spent_degrees[t] += result.spent_degrees[t];
  check_freedom(groups, projected, context);
  result.data.values = cached_view(projected.values, context);
  measurement.factor_directions = result.factors->directions;
  lower_fidelity(measurement, projected.left,
                 measurement.factor_directions.rowwise().squaredNorm().replicate(1, groups.count()));
}

Key request_key(std::string_view transform, std::span<const Covariate> covariates,
                const std::string& factors) {
  Key key = transform == "none" ? Key() : Key().with("transform", transform);
  if (factors != "none") key = key.with("remove_factors", factors);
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

const Parameter& factors_parameter() {
  static const Parameter factors{
      .key = "remove_factors",
      .type = ParameterType::integer,
      .fallback = std::string("none"),
      .min = 0,
      .max = max_hidden_factors,
      .words = {"auto", "none"},
      .help = "hidden factors to take out, such as the cell cycle or an unnamed batch",
      .listed_if_set = true};
  return factors;
}

Transformed transform_data(DataView data, std::string_view transform, Context& context,
                           const TransformOptions& options) {
  check_covariates(data.covariates, data.values.samples());
  const std::string factors = to_text(options.remove_factors);
  const Key key = request_key(transform, data.covariates, factors);
  std::vector<Covariate> covariates(data.covariates.begin(), data.covariates.end());
  for (Covariate& covariate : covariates) {
    if (covariate.is_total)
      std::ranges::transform(covariate.values, covariate.values.begin(),
                             [](double total) { return std::log(total); });
  }
  const auto measurement = std::make_shared<Measurement>(data.values.genes(), data.groups.count());
  Measurement* wanted = options.true_levels ? measurement.get() : nullptr;
  const std::string done =
      transform == "none" ? "none" : apply_transform(data, transform, covariates, wanted, context);
  if (wanted != nullptr && done == "none") find_silent_genes(data, false, *wanted, context);
  Projected projected = project_out(data.values, data.groups, covariates, context);
  check_freedom(data.groups, projected, context);
  if (done != "none" || !covariates.empty()) data.values = cached_view(projected.values, context);
  lower_fidelity(*measurement, projected.left, measurement->depth_direction.square());
  data.covariates = {};
  data.all_genes = {};

  Transformed result{std::move(data), done, std::move(projected.spent_degrees), key};
  const auto depth =
      std::ranges::find_if(covariates, [](const Covariate& own) { return own.is_total || own.name.empty(); });
  if (factors != "none" && factors != "0")
    take_out_factors(result, *measurement,
                     depth == covariates.end() ? std::span<const double>() : depth->values,
                     factors == "auto" ? std::nullopt : std::optional(std::stoi(factors)), context);
  if (options.true_levels) result.measurement = measurement;
  return result;
}

}  // namespace tvnet
