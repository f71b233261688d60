#include "analysis/scoring/call_scores.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <stdexcept>
#include <string>
#include <vector>

#include "analysis/scoring/metric.hpp"
#include "analysis/scoring/reliability.hpp"
#include "model/base/random.hpp"

using namespace tvnet;

namespace {

double scored(const std::string& name, const Estimate& estimate, const TrueNetwork& truth,
              const ScoringOptions& options = {}) {
  REQUIRE(find_metric(name) != nullptr);
  return score_estimates(estimate, truth, options).values[find_metric(name) - metrics().data()];
}

/// Node 0 is the only target among five, at three times.
Estimate star_estimate() {
  const std::vector<float> no_steps(9);
  return {5,
          3,
          {{.target = 0,
            .predictors = {1, 2, 3},
            .weight = {0.25, 0.25, 0.25, /**/ -0.25, 0, 0, /**/ 0.125, 0, 0},
            .probability = {1, 1, 1, /**/ 1, 0.25, 0, /**/ 0.75, 0, 0},
            .gain = no_steps,
            .loss = {0, 0, 0, /**/ 0, 1, 0, /**/ 0, 0.875, 0},
            .flip = no_steps,
            .change = {0, 0, 0, /**/ 1, 1, 1, /**/ 0.875, 0.875, 0.875}}}};
}

TrueNetwork star_truth() {
  TrueNetwork truth(5, 3);
  truth.join(0, 1, {0.5, 0.25, 0.5});
  truth.join(0, 2, {-0.5, -0.5, 0});
  truth.join(0, 4, {0.5, 0.5, -0.5});
  truth.join(1, 2, {0, 1, 1});
  return truth;
}

}  // namespace

TEST_CASE("calls are counted against the edges of the targets' pairs") {
  const auto value = [](const char* name, double fdr = 0.1) {
    return scored(name, star_estimate(), star_truth(), {fdr});
  };
  // Five are called, of which (0, 3) is false; the target has eight true edges.
  CHECK(value("false_share") == doctest::Approx(0.2));
  CHECK(value("recall") == doctest::Approx(0.5));
  CHECK(value("called_f1") == doctest::Approx(8.0 / 13));
  CHECK(value("called_pairs") == 3);
  CHECK(value("false_share", 0.01) == 0);
  CHECK(value("recall", 1) == doctest::Approx(5.0 / 8));
  CHECK(value("brier") == doctest::Approx((2 * 0.75 * 0.75 + 3) / 12));
  CHECK(value("calibration_error") == doctest::Approx((0.75 + 0.75) / 6));
  CHECK(std::isnan(value("branch_recall")));
}

TEST_CASE("a change of sign is a true change, and a change of size is none") {
  CHECK(scored("called_changes", star_estimate(), star_truth()) == 2);
  CHECK(scored("change_false_share", star_estimate(), star_truth()) == 0.5);
  CHECK(scored("change_recall", star_estimate(), star_truth()) == 0.5);
}

TEST_CASE("on a tree, changes are from the parent, and branch edges are held against their sisters") {
  TrueNetwork truth(5, 3);
  truth.join(0, 1, {0, 1, 0});
  truth.join(0, 2, {1, 0, 1});
  truth.join(0, 3, {1, 0, 0});
  const ScoringOptions fork{.parents = {-1, 0, 0}};
  CHECK(scored("branch_recall", star_estimate(), truth, fork) == 0.5);
  CHECK(scored("branch_leak", star_estimate(), truth, fork) == 0.5);
  CHECK(scored("change_recall", star_estimate(), truth, fork) == doctest::Approx(2.0 / 3));
  // With the first group a root of its own, (0, 3) never changes.
  CHECK(scored("change_recall", star_estimate(), truth, {.parents = {-1, -1, 1}}) == 0.5);
}

TEST_CASE("a directed truth counts each pair once") {
  const TrueNetwork truth =
      TrueNetwork::from_dense(3, 1, std::vector<double>{0, 0, 1, /**/ 1, 0, 0, /**/ 1, 0, 0});
  const Estimate estimate{3, 1, {{.target = 0, .predictors = {1}, .weight = {1}, .probability = {1}}}};
  CHECK(scored("false_share", estimate, truth) == 0);
  CHECK(scored("recall", estimate, truth) == 0.5);
}

TEST_CASE("on noise every call is false, and no call has a false share of 0") {
  const TrueNetwork empty(5, 3);
  CHECK(scored("false_share", star_estimate(), empty) == 1);
  CHECK(std::isnan(scored("recall", star_estimate(), empty)));
  const Estimate unsure{
      5, 3, {{.target = 0, .predictors = {1}, .weight = {1, 1, 1}, .probability = {0.5, 0.5, 0.5}}}};
  CHECK(scored("false_share", unsure, empty) == 0);
  CHECK(scored("called_pairs", unsure, empty) == 0);
  CHECK(std::isnan(scored("called_changes", unsure, empty)));
}

TEST_CASE("metrics of calls need probabilities of the right shape") {
  Estimate estimate = star_estimate();
  estimate.rows[0].probability.pop_back();
  CHECK_THROWS_AS(score_estimates(estimate, star_truth()), std::invalid_argument);
  const Estimate plain{5, 3, {{.target = 0, .predictors = {1}, .weight = {1, 1, 1}}}};
  for (const Metric& metric : metrics()) {
    if (metric.needs_probabilities) CHECK(std::isnan(scored(metric.name, plain, star_truth())));
  }
}

TEST_CASE("bias is signed as the edge is, and F1 is that of the best threshold") {
  CHECK(scored("bias", star_estimate(), star_truth()) == doctest::Approx(-(0.5 + 0.75 + 1.5) / 8));
  // The four largest are true; taking all twelve finds eight.
  CHECK(scored("f1", star_estimate(), star_truth()) == doctest::Approx(16.0 / 20));
  TrueNetwork sparse(5, 3);
  sparse.join(0, 1, {1, 1, 1});
  CHECK(scored("f1", star_estimate(), sparse) == doctest::Approx(6.0 / 7));
}

TEST_CASE("probabilities that the truth is drawn from keep their rate and lie on the diagonal") {
  constexpr int nodes = 200;
  Rng rng(Key().with("calibrated"));
  MeanAccumulator false_shares;
  ReliabilityAccumulator reliability;
  for (int repetition = 0; repetition < 50; ++repetition) {
    TrueNetwork truth(nodes, 1);
    TargetEstimate row;
    for (int other = 1; other < nodes; ++other) {
      row.predictors.push_back(other);
      row.probability.push_back(static_cast<float>(rng.uniform()));
      if (rng.uniform() < row.probability.back()) truth.join(0, other, {1});
    }
    const EdgeScores scores = *score_edge_calls({nodes, 1, {row}}, truth, {.fdr = 0.2});
    false_shares.add(scores.calls.false_share());
    reliability.add(scores.reliability);
  }
  CHECK(std::abs(false_shares.mean() - 0.2) < 4 * false_shares.mcse());
  REQUIRE(reliability.pooled().size() == reliability_bins);
  for (const CurvePoint& point : reliability.pooled()) {
    const double binomial = std::sqrt(point.x * (1 - point.x) / (50.0 * (nodes - 1) / reliability_bins));
    CHECK(std::abs(point.mean - point.x) < 4 * binomial);
    CHECK(std::abs(point.mcse / binomial - 1) < 0.45);
  }
}
