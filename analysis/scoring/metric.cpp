#include "analysis/scoring/metric.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <iterator>
#include <stdexcept>

#include "analysis/scoring/metrics/metrics.hpp"
#include "analysis/scoring/paths.hpp"

namespace tvnet {
namespace {

void check_shapes(const Estimate& estimate, const TrueNetwork& truth) {
  const bool has_weights = estimate.offers(&TargetEstimate::weight);
  const bool has_intervals = estimate.offers(&TargetEstimate::lower);
  const bool has_probabilities = estimate.offers(&TargetEstimate::probability);
  const bool has_changes = estimate.offers(&TargetEstimate::change);
  std::vector<bool> seen(truth.nodes);
  const auto row_fits = [&](const TargetEstimate& row) {
    const std::vector<int>& listed = row.predictors;
    if (row.target < 0 || row.target >= truth.nodes || seen[row.target]) return false;
    seen[row.target] = true;
    const std::size_t size = listed.size() * truth.time_points;
    return std::ranges::adjacent_find(listed, std::greater_equal{}) == listed.end() &&
           !row.find(row.target) &&
           (listed.empty() || (listed.front() >= 0 && listed.back() < truth.nodes)) &&
           (row.score.size() == size || (row.score.empty() && has_weights)) &&
           row.weight.size() == (has_weights ? size : 0) && row.lower.size() == (has_intervals ? size : 0) &&
           row.upper.size() == row.lower.size() && row.probability.size() == (has_probabilities ? size : 0) &&
           std::ranges::all_of(
               std::array{&row.gain, &row.loss, &row.flip, &row.change},
               [&](const auto* column) { return column->size() == (has_changes ? size : 0); });
  };
  if (estimate.nodes != truth.nodes || estimate.time_points != truth.time_points ||
      !std::ranges::all_of(estimate.rows, row_fits))
    throw std::invalid_argument("the estimates do not have the shape of the true network");
}

/// The items of a ranking. Those that are never added score 0, and are only counted.
class RankedItems {
 public:
  explicit RankedItems(std::size_t most) : scores_(most), edges_(most) {}

  /// Two loops, since a byte that is written may alias what a score is read from.
  template <typename ScoreAt>
  void add(std::span<const double> truth, ScoreAt score_at) {
    for (int t = 0; t < std::ssize(truth); ++t) scores_[added_ + t] = score_at(t);
    std::ranges::transform(truth, edges_.begin() + added_,
                           [](double weight) -> std::uint8_t { return weight != 0 ? 1 : 0; });
    added_ += std::ssize(truth);
  }
  /// For a path that is not added.
  void count_edges(std::span<const double> truth) {
    missed_ += std::ssize(truth) - std::ranges::count(truth, 0.0);
  }

  [[nodiscard]] Ranking rank(std::int64_t all_items) const {
    return rank_scores(std::span(scores_).first(added_), std::span(edges_).first(added_),
                       {missed_, all_items - added_ - missed_});
  }

 private:
  std::vector<float> scores_;
  std::vector<std::uint8_t> edges_;
  std::int64_t added_ = 0;
  std::int64_t missed_ = 0;
};

std::size_t listed_triples(const Estimate& estimate) {
  std::size_t paths = 0;
  for (const TargetEstimate& row : estimate.rows) paths += row.predictors.size();
  return paths * estimate.time_points;
}

Ranking rank_triples(const MetricInput& input) {
  RankedItems items(listed_triples(input.estimate));
  for_each_path(input, [&](const ScoredPath& path) {
    if (path.listed) {
      items.add(path.truth, [&](int t) { return path.score(t); });
    } else {
      items.count_edges(path.truth);
    }
  });
  return items.rank(triple_count(input));
}

/// Where the truth is not symmetric, that of the later row counts.
Ranking rank_symmetrized_pairs(const Estimate& estimate, const TrueNetwork& truth,
                               const ScoringOptions& options) {
  const std::vector<const TargetEstimate*> by_node = estimate.rows_by_node();
  const std::int64_t all_items = count_pairs(estimate, options).of_targets * truth.time_points;
  RankedItems items(std::min<std::size_t>(all_items, listed_triples(estimate)));
  for_each_direction(estimate, truth, [&](const ScoredPath& path) {
    const TargetEstimate* other = by_node[path.predictor];
    if (other == nullptr) return;
    const bool is_later = other < &path.row;
    const std::optional<std::size_t> back = other->find(path.row.target);
    // A pair is added by the later of the rows that list it.
    if (path.listed && (is_later || !back)) {
      items.add(is_later ? path.truth : truth.path(other->target, path.row.target), [&](int t) {
        return std::min(path.score(t), back ? other->score_at(*back * truth.time_points + t) : 0);
      });
    } else if (is_later && !back) {
      items.count_edges(path.truth);
    }
  });
  return items.rank(all_items);
}

}  // namespace

double merit(const Metric& metric, double value) {
  if (metric.better != Better::neither) return metric.better == Better::higher ? value : -value;
  return -std::abs(value - (metric.needs_intervals ? interval_level : 0));
}

const std::vector<Metric>& metrics() {
  static const std::vector<Metric> all = [] {
    std::vector<Metric> list{
        auc_metric(),
        ap_metric(),
        early_precision_metric(),
        timing_metric(),
        auc_sym_metric(),
        ap_sym_metric(),
        coefficient_rmse_metric(),
        coverage_metric(),
        edge_coverage_metric(),
        bias_metric(),
        f1_metric(),
    };
    std::ranges::move(call_metrics(), std::back_inserter(list));
    list.push_back(partial_auc_metric());
    std::ranges::move(module_change_metrics(), std::back_inserter(list));
    return list;
  }();
  return all;
}

const Metric* find_metric(std::string_view name) {
  const auto found = std::ranges::find(metrics(), name, &Metric::name);
  return found == metrics().end() ? nullptr : &*found;
}

ValueRange measure_range(std::string_view name) {
  const Metric* metric = find_metric(name);
  return metric == nullptr ? ValueRange() : metric->range;
}

Scores score_estimates(const Estimate& estimate, const TrueNetwork& truth, const ScoringOptions& options) {
  check_shapes(estimate, truth);
  MetricInput input{estimate, truth, options};
  input.pooled = rank_triples(input);
  input.symmetrized = rank_symmetrized_pairs(estimate, truth, options);
  input.edges = score_edge_calls(estimate, truth, options);
  input.changes = score_change_calls(estimate, truth, options);
  Scores scores{{}, roc_curve(input.pooled), precision_recall_curve(input.pooled)};
  for (const Metric& metric : metrics()) scores.values.push_back(metric.compute(input));
  if (estimate.offers(&TargetEstimate::probability)) scores.reliability = input.edges->reliability;
  return scores;
}

}  // namespace tvnet
