#include "model/sampler/path_means.hpp"

#include <doctest/doctest.h>

#include <Eigen/Dense>
#include <algorithm>
#include <vector>

#include "model/sampler/posterior.hpp"
#include "tests/model/monte_carlo.hpp"
#include "tests/support/problems.hpp"

namespace tvnet {
namespace {

/// From the samples themselves and a dense solve.
Eigen::VectorXd dense_path_mean(const TestProblem& problem, const Chain& chain, int j) {
  const int times = problem.groups.count();
  const int width = padded(static_cast<int>(problem.x.cols()));
  const PathPrecision& prior = *chain.prior().precision();
  Eigen::MatrixXd precision = Eigen::MatrixXd::Zero(times, times);
  Eigen::VectorXd shift(times);
  for (int t = 0; t < times; ++t) {
    const auto x = problem.x.middleRows(problem.groups.start(t), problem.groups.sizes[t]);
    Eigen::VectorXd rest =
        problem.y.segment(problem.groups.start(t), x.rows()).array() - chain.noise().intercepts[t];
    for (int i = 0; i < x.cols(); ++i) rest -= (i == j ? 0.0 : chain.paths()[t * width + i]) * x.col(i);
    shift[t] = chain.noise().tau * x.col(j).dot(rest);
    precision(t, t) += chain.noise().tau * x.col(j).squaredNorm() + prior.level[t * width + j];
    if (t + 1 < times)
      precision.block<2, 2>(t, t) += prior.step[t * width + j] * Eigen::Matrix2d{{1, -1}, {-1, 1}};
  }
  return precision.ldlt().solve(shift);
}

TEST_CASE("a path's conditional mean is that of dense algebra") {
  const TestProblem problem = random_problem({9, 4, 12, 7}, 3);
  const Regression regression = problem.regression();
  Chain chain(regression, {.lambda = 4, .k = 3, .group_intercepts = true}, Key());
  for (int sweep = 0; sweep < 5; ++sweep) chain.sweep();
  std::vector<double> sums(12);
  add_path_means(regression, chain, sums);
  for (int j = 0; j < 3; ++j) {
    const Eigen::VectorXd expected = dense_path_mean(problem, chain, j);
    for (int t = 0; t < 4; ++t) CHECK(sums[j * 4 + t] == doctest::Approx(expected[t]).epsilon(1e-9));
  }
}

TEST_CASE("under every prior, the mean estimate has the limit of the draws' mean") {
  const Regression regression = random_problem({10, 10, 10}, 2).regression();
  for (const PriorKind& kind : prior_kinds()) {
    CAPTURE(kind.name);
    Posterior posterior;
    sample_posterior(regression, {.prior = kind.name, .lambda = 4, .k = 3},
                     {.burn_in = 200, .draws = 10000, .means = true}, Key(), posterior);
    const std::vector<float> means = posterior.path_estimates();
    for (int i = 0; i < 6; ++i) {
      const Estimated drawn = batch_mean(posterior.coefficients.series(posterior.coefficient(i % 3, i / 3)));
      check_agreement({means[i], drawn.error}, drawn);
    }
  }
}

TEST_CASE("where the prior outweighs the data, conditional means vary far less than medians") {
  const Regression regression = random_problem({10, 10, 10}, 2).regression();
  const auto distance_of_halves = [&](bool means) {
    Posterior posterior;
    sample_posterior(regression, {.lambda = 5000}, {.burn_in = 50, .draws = 200, .means = means}, Key(),
                     posterior);
    const std::vector<float> first = posterior.path_estimates(DrawPart::first_half);
    const std::vector<float> second = posterior.path_estimates(DrawPart::second_half);
    return (Eigen::Map<const Eigen::VectorXf>(first.data(), 6) -
            Eigen::Map<const Eigen::VectorXf>(second.data(), 6))
        .norm();
  };
  CHECK(distance_of_halves(true) < distance_of_halves(false) / 10);
}

TEST_CASE("the median of a half is that of its draws") {
  Posterior posterior;
  sample_posterior(random_problem({10, 10}, 2).regression(), {}, {.burn_in = 5, .draws = 203}, Key(),
                   posterior);
  std::vector<double> draws = posterior.coefficients.series(0);
  std::sort(draws.begin(), draws.begin() + 101);
  std::sort(draws.begin() + 101, draws.end());
  CHECK(posterior.path_estimates(DrawPart::first_half)[0] == draws[50]);
  CHECK(posterior.path_estimates(DrawPart::second_half)[0] ==
        static_cast<float>((draws[151] + draws[152]) / 2));
}

}  // namespace
}  // namespace tvnet
