#include "analysis/scoring/metric.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "model/base/random.hpp"

using namespace tvnet;

namespace {

/// Three nodes at three times. Nodes 0 and 2 are joined at the first two, nodes 0 and 1 at all.
TrueNetwork small_truth() {
  TrueNetwork truth(3, 3);
  truth.join(0, 1, {-0.25, -0.25, -0.25});
  truth.join(0, 2, {0.5, 0.5, 0});
  truth.node_sd = {1, 1, 2};
  return truth;
}

Estimate small_estimates() {
  return {3,
          3,
          {{.target = 2, .predictors = {0, 1}, .score = {9, 2, 3, /**/ 1, 1, 1}},
           {.target = 0, .predictors = {1, 2}, .score = {6, 6, 6, /**/ 5, 4, 4}}}};
}

constexpr int drawn_nodes = 9;
constexpr int drawn_times = 3;

/// -1, -0.5, 0, 0.5 or 1, so that there are ties, also with the pairs that are not listed.
float draw_level(Rng& rng) { return static_cast<float>(rng.below(5)) / 2 - 1; }

/// The same estimate twice: without some paths, and with zeros in their place.
std::pair<Estimate, Estimate> sparse_and_padded(Rng& rng) {
  Estimate sparse{drawn_nodes, drawn_times};
  Estimate padded = sparse;
  for (const int target : {4, 0, 7, 2, 8}) {
    TargetEstimate& few = sparse.rows.emplace_back(TargetEstimate{target});
    TargetEstimate& all = padded.rows.emplace_back(TargetEstimate{target});
    for (int predictor = 0; predictor < drawn_nodes; ++predictor) {
      if (predictor == target) continue;
      const bool listed = target != 7 && rng.below(2) == 0;
      all.predictors.push_back(predictor);
      if (listed) few.predictors.push_back(predictor);
      for (const EstimateColumn& column : estimate_columns) {
        for (int t = 0; t < drawn_times; ++t) {
          (all.*column.values).push_back(listed ? draw_level(rng) : 0);
          if (listed) (few.*column.values).push_back((all.*column.values).back());
        }
      }
    }
  }
  return {sparse, padded};
}

double metric_value(const std::string& name, const Estimate& edges,
                    const TrueNetwork& truth = small_truth()) {
  REQUIRE(find_metric(name) != nullptr);
  return score_estimates(edges, truth).values[find_metric(name) - metrics().data()];
}

}  // namespace

TEST_CASE("ranking metrics pool the triples") {
  // Positives score 9, 6, 6, 6, 5, 4 and 2; negatives 4, 3, 1, 1 and 1.
  CHECK(metric_value("auc", small_estimates()) == doctest::Approx((25 + 4.5 + 3) / 35));
  CHECK(metric_value("ap", small_estimates()) == doctest::Approx((5 + 6.0 / 7 + 7.0 / 9) / 7));
  CHECK(metric_value("early_precision", small_estimates()) == doctest::Approx(6.0 / 7));
}

TEST_CASE("timing averages the AUC over time of the paths that switch") {
  CHECK(metric_value("timing", small_estimates()) == (0.5 + 0.75) / 2);
  Estimate constant = small_estimates();
  for (TargetEstimate& row : constant.rows) row.score.assign(6, 1);
  CHECK(metric_value("timing", constant) == 0.5);
  TrueNetwork unchanging = small_truth();
  unchanging.join(0, 2, {0.5, 0.5, 0.5});
  CHECK(std::isnan(metric_value("timing", small_estimates(), unchanging)));
}

TEST_CASE("symmetrised metrics take the smaller direction, between targets only") {
  // The one pair scores 5 and 2 while it is an edge, and then 3.
  CHECK(metric_value("auc_sym", small_estimates()) == 0.5);
  CHECK(metric_value("ap_sym", small_estimates()) == doctest::Approx((1 + 2.0 / 3) / 2));
}

TEST_CASE("coefficient error and coverage are on the standardised scale") {
  Estimate edges = small_estimates();
  for (const char* name : {"coefficient_rmse", "coverage", "edge_coverage"})
    CHECK(std::isnan(metric_value(name, edges)));
  // The true coefficients are 0.25 twice for target 2; -0.25 three times and 1 twice for target 0; five
  // zeros.
  for (TargetEstimate& row : edges.rows) {
    row.weight.assign(6, 0.25);
    row.lower.assign(6, -0.1F);
    row.upper.assign(6, 0.3F);
  }
  CHECK(metric_value("coefficient_rmse", edges) ==
        doctest::Approx(std::sqrt((3 * 0.25 + 2 * 0.5625 + 5 * 0.0625) / 12)));
  CHECK(metric_value("coverage", edges) == doctest::Approx(7.0 / 12));
  CHECK(metric_value("edge_coverage", edges) == doctest::Approx(2.0 / 7));
  edges.weights_are_coefficients = false;
  CHECK(std::isnan(metric_value("coefficient_rmse", edges)));
}

TEST_CASE("a pair that is not listed counts as one that is listed with zeros") {
  Rng rng{Key()};
  for (int round = 0; round < 50; ++round) {
    std::vector<double> weights(std::size_t{drawn_nodes} * drawn_nodes * drawn_times);
    for (double& weight : weights) weight = rng.below(3) == 0 ? draw_level(rng) : 0;
    const TrueNetwork truth = TrueNetwork::from_dense(drawn_nodes, drawn_times, weights);
    CHECK(truth.weight(1, 2, 1) == weights[(drawn_nodes + 2) * drawn_times + 1]);
    const auto [sparse, padded] = sparse_and_padded(rng);
    const Scores scores = score_estimates(sparse, truth);
    const Scores expected = score_estimates(padded, truth);
    CHECK(std::ranges::equal(scores.values, expected.values,
                             [](double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); }));
    CHECK(scores.roc == expected.roc);
    CHECK(scores.precision_recall == expected.precision_recall);
  }
}

TEST_CASE("unlisted pairs rank between positive and negative scores, and may be billions") {
  constexpr int nodes = 50'000;
  TrueNetwork truth(nodes, 1);
  for (const int node : {1, 2, 3}) truth.join(0, node, {0.1});
  Estimate estimate{nodes, 1, {{.target = 0, .predictors = {1, 2}, .score = {1, -1}}}};
  for (int target = 1; target < nodes; ++target) estimate.rows.push_back({target});
  // Of six true triples, one beats all others, one loses to all, and four tie.
  CHECK(metric_value("auc", estimate, truth) == doctest::Approx((1 + 4 * 0.5) / 6));
  CHECK(metric_value("auc_sym", estimate, truth) == doctest::Approx(2 * 0.5 / 3));
}

TEST_CASE("estimates of another shape are refused") {
  Estimate edges = small_estimates();
  edges.rows[0].predictors = {1, 0};
  CHECK_THROWS_AS(score_estimates(edges, small_truth()), std::invalid_argument);
  edges = small_estimates();
  edges.rows[1].score.pop_back();
  CHECK_THROWS_AS(score_estimates(edges, small_truth()), std::invalid_argument);
  CHECK(find_metric("accuracy") == nullptr);
}
