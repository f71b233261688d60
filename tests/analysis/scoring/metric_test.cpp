#include "analysis/scoring/metric.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <stdexcept>

using namespace tvnet;

namespace {

/// Three nodes at three times. Nodes 0 and 2 are joined at the first two, nodes 0 and 1 at all.
TrueNetwork small_truth() {
  TrueNetwork truth = empty_network(3, 3);
  for (int t = 0; t < 3; ++t) truth.join(0, 1, t, -0.25);
  for (int t = 0; t < 2; ++t) truth.join(0, 2, t, 0.5);
  truth.node_sd = {1, 1, 2};
  return truth;
}

/// Targets 2 and 0, in that order. The 99s are a target's entries for itself, which must not count.
EdgeEstimates small_estimates() {
  EdgeEstimates edges;
  edges.targets = {2, 0};
  edges.nodes = 3;
  edges.time_points = 3;
  edges.score = {9, 2, 3, /**/ 1, 1, 1, /**/ 99, 99, 99, /**/ 99, 99, 99, /**/ 6, 6, 6, /**/ 5, 4, 4};
  return edges;
}

double metric_value(const std::string& name, const EdgeEstimates& edges,
                    const TrueNetwork& truth = small_truth()) {
  REQUIRE(find_metric(name) != nullptr);
  return score_estimates(edges, truth).values[find_metric(name) - metrics().data()];
}

}  // namespace

TEST_CASE("ranking metrics pool the triples and leave a node's own entries out") {
  // Positives score 9, 6, 6, 6, 5, 4 and 2; negatives 4, 3, 1, 1 and 1.
  CHECK(metric_value("auc", small_estimates()) == doctest::Approx((25 + 4.5 + 3) / 35));
  CHECK(metric_value("ap", small_estimates()) == doctest::Approx((5 + 6.0 / 7 + 7.0 / 9) / 7));
  CHECK(metric_value("early_precision", small_estimates()) == doctest::Approx(6.0 / 7));
}

TEST_CASE("timing averages the AUC over time of the paths that switch") {
  CHECK(metric_value("timing", small_estimates()) == (0.5 + 0.75) / 2);
  EdgeEstimates constant = small_estimates();
  constant.score.assign(constant.size(), 1);
  CHECK(metric_value("timing", constant) == 0.5);
  TrueNetwork unchanging = small_truth();
  unchanging.join(0, 2, 2, 0.5);
  CHECK(std::isnan(metric_value("timing", small_estimates(), unchanging)));
}

TEST_CASE("symmetrised metrics take the smaller direction, between targets only") {
  // The one pair scores 5 and 2 while it is an edge, and then 3.
  CHECK(metric_value("auc_sym", small_estimates()) == 0.5);
  CHECK(metric_value("ap_sym", small_estimates()) == doctest::Approx((1 + 2.0 / 3) / 2));
}

TEST_CASE("coefficient error and coverage are on the standardised scale") {
  EdgeEstimates edges = small_estimates();
  for (const char* name : {"coefficient_rmse", "coverage", "edge_coverage"})
    CHECK(std::isnan(metric_value(name, edges)));
  // The true coefficients are 0.25 twice for target 2; -0.25 three times and 1 twice for target 0; five
  // zeros.
  edges.estimate.assign(edges.size(), 0.25);
  edges.lower.assign(edges.size(), -0.1F);
  edges.upper.assign(edges.size(), 0.3F);
  CHECK(metric_value("coefficient_rmse", edges) ==
        doctest::Approx(std::sqrt((3 * 0.25 + 2 * 0.5625 + 5 * 0.0625) / 12)));
  CHECK(metric_value("coverage", edges) == doctest::Approx(7.0 / 12));
  CHECK(metric_value("edge_coverage", edges) == doctest::Approx(2.0 / 7));
}

TEST_CASE("estimates of another shape are refused") {
  EdgeEstimates edges = small_estimates();
  edges.score.pop_back();
  CHECK_THROWS_AS(score_estimates(edges, small_truth()), std::invalid_argument);
  CHECK(find_metric("accuracy") == nullptr);
}
