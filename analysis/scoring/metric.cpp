#include "analysis/scoring/metric.hpp"

#include <algorithm>
#include <stdexcept>

#include "analysis/scoring/metrics/metrics.hpp"

namespace tvnet {
namespace {

void check_shapes(const EdgeEstimates& estimates, const TrueNetwork& truth) {
  const auto is_node = [&](int target) { return target >= 0 && target < truth.nodes; };
  const std::size_t size = estimates.size();
  const bool fits = estimates.nodes == truth.nodes && estimates.time_points == truth.time_points &&
                    std::ranges::all_of(estimates.targets, is_node) && estimates.score.size() == size &&
                    (estimates.estimate.empty() || estimates.estimate.size() == size) &&
                    (estimates.lower.empty() || estimates.lower.size() == size) &&
                    estimates.upper.size() == estimates.lower.size();
  if (!fits) throw std::invalid_argument("the estimates do not have the shape of the true network");
}

Ranking rank_triples(const EdgeEstimates& estimates, const TrueNetwork& truth) {
  std::vector<float> scores;
  std::vector<std::uint8_t> edges;
  scores.reserve(estimates.size());
  edges.reserve(estimates.size());
  for_each_path(estimates, [&](int row, int target, int predictor) {
    for (int t = 0; t < truth.time_points; ++t) {
      scores.push_back(estimates.score[estimates.index(row, predictor, t)]);
      edges.push_back(truth.has_edge(target, predictor, t) ? 1 : 0);
    }
  });
  return rank_scores(scores, edges);
}

Ranking rank_symmetrized_pairs(const EdgeEstimates& estimates, const TrueNetwork& truth) {
  std::vector<float> scores;
  std::vector<std::uint8_t> edges;
  const std::vector<int>& targets = estimates.targets;
  for (int row = 0; row < std::ssize(targets); ++row) {
    for (int other = 0; other < row; ++other) {
      for (int t = 0; t < truth.time_points; ++t) {
        scores.push_back(std::min(estimates.score[estimates.index(row, targets[other], t)],
                                  estimates.score[estimates.index(other, targets[row], t)]));
        edges.push_back(truth.has_edge(targets[row], targets[other], t) ? 1 : 0);
      }
    }
  }
  return rank_scores(scores, edges);
}

}  // namespace

const std::vector<Metric>& metrics() {
  static const std::vector<Metric> all{
      auc_metric(),           ap_metric(),     early_precision_metric(),  timing_metric(),
      auc_sym_metric(),       ap_sym_metric(), coefficient_rmse_metric(), coverage_metric(),
      edge_coverage_metric(),
  };
  return all;
}

const Metric* find_metric(std::string_view name) {
  const auto found = std::ranges::find(metrics(), name, &Metric::name);
  return found == metrics().end() ? nullptr : &*found;
}

Scores score_estimates(const EdgeEstimates& estimates, const TrueNetwork& truth) {
  check_shapes(estimates, truth);
  const MetricInput input{estimates, truth, rank_triples(estimates, truth),
                          rank_symmetrized_pairs(estimates, truth)};
  Scores scores{{}, roc_curve(input.pooled), precision_recall_curve(input.pooled)};
  for (const Metric& metric : metrics()) scores.values.push_back(metric.compute(input));
  return scores;
}

}  // namespace tvnet
