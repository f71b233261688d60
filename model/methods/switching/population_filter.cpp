#include "model/methods/switching/population_filter.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace tvnet {
namespace {

/// A level with less of the best one's weight is not smoothed.
constexpr double least_part = 1e-3;

/// Of the filter's estimates where the path is 0, up to a constant. `tied` allows for what times share.
double log_density_without_edge(const PathFilter& filter, const SpreadFit& fit, bool tied) {
  const std::span<const PathNode> nodes = filter.nodes();
  double twice = tied ? fit.log_determinant : 0;
  for (int t = 0; t < std::ssize(nodes); ++t) {
    const double estimate = nodes[t].estimate;
    if (nodes[t].precision == 0) continue;
    if (!tied) twice += std::log(nodes[t].precision) - nodes[t].precision * estimate * estimate;
    for (int s = 0; tied && s < std::ssize(nodes); ++s)
      twice -= fit.information(s, t) * nodes[s].estimate * estimate;
  }
  return twice / 2;
}

}  // namespace

PopulationFilter::PopulationFilter(const SwitchingPrior& prior, const ReplicateSpread& spread,
                                   const TargetProblem& problem)
    : problem_(&problem),
      paired_(spread.is_paired()),
      summed_estimates_(Eigen::MatrixXd::Zero(prior.times(), problem.data.predictors())),
      judged_(problem.data.predictors()) {
  std::size_t most = 0;
  for (int j = 0; j < problem.data.predictors(); ++j)
    most = std::max(most, fits_.emplace_back(spread.fits(problem.departures, j)).size());
  edges_.filters.assign(most, PathFilter(prior));
  changes_.filters.assign(paired_ ? most : 0, PathFilter(prior));
}

void PopulationFilter::mix(int j, const PathFilter& of_cells, std::vector<float> SpreadFit::*precisions,
                           Mixture& mixture) {
  std::vector<Part>& parts = mixture.parts;
  parts.clear();
  for (const SpreadFit& fit : fits_[j]) {
    PathFilter& filter = mixture.filters[parts.size()];
    for (int t = 0; t < std::ssize(fit.shift); ++t)
      filter.set_estimate(t, of_cells.nodes()[t].estimate + fit.shift[t], (fit.*precisions)[t]);
    filter.filter(problem_->odds[j]);
    const bool tied = precisions == &SpreadFit::of_edge && fit.information.size() > 0;
    parts.push_back(
        {&filter, fit.log_weight + log_density_without_edge(filter, fit, tied) + filter.log_evidence()});
  }
  const double best = std::ranges::max_element(parts, {}, &Part::share)->share;
  double all = 0;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    parts[k].share = std::exp(parts[k].share - best);
    if (parts[k].share < least_part) continue;
    all += parts[k].share;
    mixture.filters[k].smooth();
  }
  std::erase_if(parts, [](const Part& part) { return part.share < least_part; });
  for (Part& part : parts) part.share /= all;
}

void PopulationFilter::judge(int j, const PathFilter& of_cells) {
  for (int t = 0; t < summed_estimates_.rows(); ++t) summed_estimates_(t, j) += of_cells.nodes()[t].estimate;
  ++judged_[j];
  mix(j, of_cells, &SpreadFit::of_edge, edges_);
  if (paired_) mix(j, of_cells, &SpreadFit::of_change, changes_);
}

void PopulationFilter::draw(SwitchingPath& path, Rng& rng) const {
  std::size_t k = 0;
  for (double left = rng.uniform(); k + 1 < edges_.parts.size() && left >= edges_.parts[k].share; ++k)
    left -= edges_.parts[k].share;
  edges_.parts[k].filter->draw(path, rng);
}

std::vector<float> PopulationFilter::weights_by_replicate(int j, const Replicates& replicates) const {
  const Departures& departures = problem_->departures;
  std::vector<float> weights(replicates.blocks.size(), std::numeric_limits<float>::quiet_NaN());
  for (int b = 0; b < std::ssize(weights); ++b) {
    const int t = replicates.blocks[b].time;
    if (departures.precision(b, j) > 0)
      weights[b] = problem_->weight(
          static_cast<float>(summed_estimates_(t, j) / judged_[j]) + departures.value(b, j), j, t);
  }
  return weights;
}

}  // namespace tvnet
