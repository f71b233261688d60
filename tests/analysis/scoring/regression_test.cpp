#include "analysis/scoring/regression.hpp"

#include <doctest/doctest.h>

#include "analysis/scoring/monte_carlo.hpp"

namespace tvnet {
namespace {

/// Values around 0.7 that differ between data sets, of which the first `lowered` lose `loss`.
RunScores varied_scores(int count, int lowered = 0, double loss = 0) {
  RunScores scores;
  MeanAccumulator sum;
  for (int i = 0; i < count; ++i)
    sum.add(scores.values.emplace_back(0.7 + 0.001 * (i * 37 % 101) - (i < lowered ? loss : 0)));
  scores.estimate = sum.estimate(unit_range);
  return scores;
}

TEST_CASE("the unpaired allowance is the wider of Welch's and Student's") {
  // In R: v <- 0.01^2 + 0.02^2; sqrt(v) * qt(1 - 0.0002, v^2 / (0.01^4 / 19 + 0.02^4 / 4))
  CHECK(unpaired_allowance({0, 0.01, 20}, {0, 0.02, 5}, 0.0002) ==
        doctest::Approx(0.1546997012).scale(0).epsilon(1e-6));
  // A small baseline without spread is taken to have that of the run: sqrt(0.99 / 103 * 0.21) * qt(0.999,
  // 103)
  CHECK(unpaired_allowance({0, 0.01, 100}, {0, 0, 5}, 0.001) ==
        doctest::Approx(0.1425).scale(0).epsilon(1e-3));
  CHECK(unpaired_allowance({1, 0, 20}, {1, 0, 20}, 0.001) == 0);
  CHECK(unpaired_allowance({1, 0, 3}, {1, 0, 3}, 0.001) > 1);
}

TEST_CASE("a few bad repetitions raise the alarm where Fisher's test does") {
  // In R: dhyper(12, 100, 100, 12) is 0.00017, and three tests share the level.
  const Fall fall(*find_metric("ap"), varied_scores(100, 12, 0.12), varied_scores(100), false);
  CHECK(fall.alarm(3 * 0.00018) == "12 of 100 repetitions are worse than all of the baseline's 100");
  CHECK(fall.alarm(3 * 0.00016).empty());
}

TEST_CASE("pairs that are all worse raise the alarm where the sign test does") {
  const Fall fall(*find_metric("ap"), varied_scores(100, 10, 0.01), varied_scores(100), true);
  CHECK(fall.alarm(5.1 / 1024) == "on the same data sets it is worse in 10 of 100, and better in 0");
  CHECK(fall.alarm(4.9 / 1024).empty());
}

}  // namespace
}  // namespace tvnet
