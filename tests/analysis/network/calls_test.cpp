#include "analysis/network/calls.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <vector>

using namespace tvnet;

namespace {

/// Three genes at two times. The pair (0, 1) has the probabilities 1 and 0.75, (0, 2) has 0.5 and 0, since
/// gene 2 does not list gene 0, and (1, 2) has 0.5 and 0.25.
Estimate three_probable_pairs() {
  return {
      3,
      2,
      {{.target = 2, .predictors = {1}, .weight = {-0.75, 0}, .probability = {0.5, 0.5}},
       {.target = 0, .predictors = {1, 2}, .weight = {1, 0.5, 0.5, 0}, .probability = {1, 1, 1, 0}},
       {.target = 1, .predictors = {0, 2}, .weight = {0.5, 0.5, -0.25, 0}, .probability = {1, 0.5, 0.5, 0}}}};
}

}  // namespace

TEST_CASE("candidates are listed surest first, each with the expected false share down to it") {
  const std::vector<EdgeCall> calls = call_edges(three_probable_pairs(), 1);
  std::vector<std::vector<double>> rows;
  rows.reserve(calls.size());
  for (const EdgeCall& call : calls)
    rows.push_back({1.0 * call.gene1, 1.0 * call.gene2, 1.0 * call.time, call.weight, call.probability});
  CHECK(rows == std::vector<std::vector<double>>{{0, 1, 0, 0.75, 1},
                                                 {0, 1, 1, 0.5, 0.75},
                                                 {1, 2, 0, -0.5, 0.5},
                                                 {0, 2, 0, 0.25, 0.5},
                                                 {1, 2, 1, 0, 0.25}});
  const std::vector<double> rates{0, 0.25 / 2, 1.25 / 4, 1.25 / 4, 2.0 / 5};
  REQUIRE(calls.size() == rates.size());
  for (std::size_t i = 0; i < calls.size(); ++i) CHECK(calls[i].fdr == doctest::Approx(rates[i]));
  CHECK(std::isnan(calls[0].lower));
}

TEST_CASE("a rate is met inclusively, and equal probabilities are called together or not at all") {
  const auto called = [](double fdr) { return call_edges(three_probable_pairs(), fdr).size(); };
  CHECK(called(0) == 1);
  CHECK(called(0.124) == 1);
  CHECK(called(0.125) == 2);
  // The third alone would bring the rate to 0.25.
  CHECK(called(0.3) == 2);
  CHECK(called(0.3125) == 4);
}

TEST_CASE("a gene that is no target has no say in a pair's probability") {
  const Estimate estimate{
      3,
      1,
      {{.target = 1, .predictors = {0}, .weight = {2}, .lower = {1}, .upper = {3}, .probability = {0.9375}}}};
  const std::vector<EdgeCall> calls = call_edges(estimate, 0.1);
  REQUIRE(calls.size() == 1);
  CHECK(std::vector{calls[0].probability, calls[0].lower, calls[0].upper} ==
        std::vector<float>{0.9375, 1, 3});
}

TEST_CASE("a called change names its likeliest kind and step") {
  const Estimate estimate{4,
                          3,
                          {{.target = 0,
                            .predictors = {1, 2, 3},
                            .gain = {0, 0.25, 0, /**/ 0, 0, 0, /**/ 0, 0.25, 0},
                            .loss = {0, 0, 0.5, /**/ 0, 0, 0, /**/ 0, 0, 0},
                            .flip = {0, 0, 0, /**/ 0, 1, 0, /**/ 0, 0, 0},
                            .change = {0.75, 0.75, 0.75, /**/ 1, 1, 1, /**/ 0.25, 0.25, 0.25}}}};
  const std::vector<ChangeCall> calls = call_changes(estimate, 0.2);
  REQUIRE(calls.size() == 2);
  CHECK((calls[0].gene2 == 2 && calls[0].kind == ChangeKind::sign && calls[0].time == 1));
  CHECK((calls[1].gene2 == 1 && calls[1].kind == ChangeKind::off && calls[1].time == 2));
  CHECK(calls[1].step_probability == 0.5);
  CHECK(calls[1].fdr == 0.125);
  CHECK(call_changes(estimate, 1).back().kind == ChangeKind::on);
}

TEST_CASE("without probabilities nothing is called") {
  const Estimate estimate{2, 1, {{.target = 0, .predictors = {1}, .weight = {5}}}};
  CHECK(call_edges(estimate, 1).empty());
  CHECK(call_changes(estimate, 1).empty());
}
