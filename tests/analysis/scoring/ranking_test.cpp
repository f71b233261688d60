#include "analysis/scoring/ranking.hpp"

#include <doctest/doctest.h>
#include <rapidcheck.h>

#include <cmath>
#include <fstream>

#include "tests/support/numbers.hpp"

using namespace tvnet;
using tvnet::testing::read_numbers;

namespace {

Ranking ranked(const std::vector<double>& scores, const std::vector<std::uint8_t>& labels) {
  return rank_scores(scores, labels);
}

}  // namespace

TEST_CASE("areas and curves match pROC, with many ties and with few") {
  std::ifstream file("analysis/scoring/proc_reference.txt");
  for (int number = 0; number < 3; ++number) {
    const auto n = static_cast<int>(read_numbers(file, 1)[0]);
    const auto scores = read_numbers(file, n);
    const auto flags = read_numbers(file, n);
    const std::vector<std::uint8_t> labels(flags.begin(), flags.end());
    const auto areas = read_numbers(file, 5);
    const auto roc = read_numbers(file, curve_points);
    const auto precision = read_numbers(file, curve_points);
    const std::vector<float> floats(scores.begin(), scores.end());
    for (const Ranking& ranking : {rank_scores(scores, labels), rank_scores(floats, labels)}) {
      CHECK(std::abs(roc_area(ranking) - areas[0]) < 1e-12);
      CHECK(std::abs(average_precision(ranking) - areas[1]) < 1e-12);
      CHECK(std::abs(partial_roc_area(ranking, 0.013) - areas[2]) < 1e-12);
      CHECK(std::abs(partial_roc_area(ranking, 0.1) - areas[3]) < 1e-12);
      CHECK(std::abs(partial_roc_area(ranking, 0.5) - areas[4]) < 1e-12);
      CHECK(std::abs(partial_roc_area(ranking, 1) - areas[0]) < 1e-12);
      CHECK(testing::largest_difference(roc_curve(ranking), roc) < 1e-6);
      CHECK(testing::largest_difference(precision_recall_curve(ranking), precision) < 1e-6);
    }
  }
}

TEST_CASE("the area is the share of pairs that a positive wins, with ties as halves") {
  CHECK(rc::check([] {
    const auto size = *rc::gen::inRange<std::size_t>(0, 300);
    std::vector<float> scores{0, -0.0F, INFINITY, -INFINITY};
    std::vector<std::uint8_t> labels{1, 0, 0, 1};
    for (const int code : *rc::gen::container<std::vector<int>>(size, rc::gen::inRange(0, 4000))) {
      scores.push_back(std::ldexp(static_cast<float>(code % 7 - 3) / 3, code / 7 % 11 * 25 - 140));
      labels.push_back(static_cast<std::uint8_t>(code % 2));
    }
    double wins = 0;
    double pairs = 0;
    for (std::size_t i = 0; i < scores.size(); ++i) {
      for (std::size_t j = 0; labels[i] == 1 && j < scores.size(); ++j) {
        if (labels[j] == 1) continue;
        wins += scores[i] == scores[j] ? 0.5 : static_cast<double>(scores[i] > scores[j]);
        ++pairs;
      }
    }
    RC_ASSERT(roc_area(rank_scores(scores, labels)) == wins / pairs);
  }));
}

TEST_CASE("a constant score is at chance on every measure") {
  const Ranking ranking = ranked({3, 3, 3, 3}, {1, 0, 0, 0});
  CHECK(roc_area(ranking) == 0.5);
  CHECK(partial_roc_area(ranking, 0.1) == doctest::Approx(0.5));
  CHECK(average_precision(ranking) == 0.25);
  CHECK(early_precision(ranking) == 0.25);
  CHECK(roc_curve(ranking)[25] == 0.25F);
  CHECK(precision_recall_curve(ranking) == std::vector<float>(curve_points, 0.25F));
}

TEST_CASE("early precision shares out a tie across the last place") {
  // Three places: one positive, then two of four tied items, which hold one positive.
  CHECK(early_precision(ranked({9, 5, 5, 5, 5, 1}, {1, 0, 1, 0, 0, 1})) == 0.5);
  CHECK(early_precision(ranked({4, 3, 2, 1}, {1, 1, 0, 0})) == 1);
  CHECK(early_precision(ranked({4, 3, 2, 1}, {0, 0, 1, 1})) == 0);
}

TEST_CASE("what is not defined is NaN or empty") {
  for (const Ranking& ranking : {Ranking{}, ranked({1, 2}, {0, 0})}) {
    CHECK(std::isnan(roc_area(ranking)));
    CHECK(std::isnan(average_precision(ranking)));
    CHECK(std::isnan(early_precision(ranking)));
    CHECK(roc_curve(ranking).empty());
    CHECK(precision_recall_curve(ranking).empty());
  }
  CHECK(std::isnan(roc_area(ranked({1, 2}, {1, 1}))));
  CHECK_THROWS_AS(ranked({1, NAN}, {1, 0}), std::invalid_argument);
  CHECK_THROWS_AS(ranked({1, 2}, {1}), std::invalid_argument);
}
