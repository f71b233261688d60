#include "model/base/error.hpp"
#include "model/sampler/chain.hpp"
#include "model/sampler/posterior.hpp"
#include "tests/model/monte_carlo.hpp"
#include "tests/support/dense_sampler.hpp"
#include "tests/support/problems.hpp"

namespace tvnet {
namespace {

/// Means and standard deviations of every parameter, against the dense version of Algorithm 1.
void check_against_dense(const TestProblem& problem, const ModelOptions& model) {
  constexpr int dense_draws = 5000;
  DenseSampler dense(problem.x, problem.y, problem.groups, model, Key().with("dense"));
  std::vector<std::vector<double>> expected(1 + dense.a.size() + dense.b.size() +
                                            (model.rho ? 0 : dense.rho.size()));
  for (int i = -200; i < dense_draws; ++i) {
    dense.sweep();
    if (i < 0) continue;
    auto series = expected.begin();
    (series++)->push_back(dense.tau);
    for (const double a : dense.a) (series++)->push_back(a);
    for (const double b : dense.b.reshaped()) (series++)->push_back(b);
    for (int j = 0; series != expected.end(); ++j) (series++)->push_back(dense.rho[j]);
  }
  on_every_instruction_set([&] {
    Posterior posterior;
    sample_posterior(problem.regression(), model, {.burn_in = 200, .draws = 10000}, Key().with("fast"),
                     posterior);
    auto series = expected.begin();
    const auto compare = [&series](const std::vector<double>& draws) {
      check_agreement(batch_mean(draws), batch_mean(*series));
      check_agreement(batch_sd(draws), batch_sd(*series++));
    };
    compare(posterior.scalars.series(0));
    for (int t = 0; t < posterior.time_points; ++t)
      compare(posterior.scalars.series(1 + t % posterior.intercepts));
    for (int j = 0; j < posterior.predictors; ++j) {
      for (int t = 0; t < posterior.time_points; ++t)
        compare(posterior.coefficients.series(posterior.coefficient(t, j)));
    }
    for (int j = 0; j < posterior.rho.quantities(); ++j) compare(posterior.rho.series(j));
    CHECK(series == expected.end());
  });
}

std::vector<double> first_coefficient(const TestProblem& problem, const ModelOptions& model,
                                      const Key& key = {}) {
  Posterior posterior;
  sample_posterior(problem.regression(), model, {.burn_in = 10, .draws = 50}, key, posterior);
  return posterior.coefficients.series(0);
}

TEST_CASE("one time point agrees with dense algebra") {
  check_against_dense(random_problem({25}, 3), {.lambda = 4, .k = 3});
}

TEST_CASE("two time points agree with dense algebra") {
  check_against_dense(random_problem({12, 20}, 3), {.lambda = 4, .k = 3});
}

TEST_CASE(
    "uneven groups, one smaller than the predictors, and a predictor that is zero in a group agree with "
    "dense algebra") {
  TestProblem problem = random_problem({20, 2, 9}, 4);
  problem.x.col(0).head(20).setZero();
  problem.x.col(1).tail(9).setConstant(1);
  check_against_dense(problem, {.lambda = 5, .k = 2});
}

TEST_CASE("fixed rho agrees with dense algebra") {
  check_against_dense(random_problem({10, 10, 10}, 2), {.lambda = 3, .rho = 0});
  check_against_dense(random_problem({10, 10, 10}, 2), {.lambda = 3, .rho = 0.99});
}

TEST_CASE("group intercepts, uneven time and a lambda per predictor agree with dense algebra") {
  TestProblem problem = random_problem({10, 14, 8, 12}, 3);
  problem.groups.times = {0, 1, 2, 12};
  check_against_dense(
      problem,
      {.lambda = 5, .k = 3, .group_intercepts = true, .uneven_time = true, .lambda_factors = {0.3, 1, 4}});
}

TEST_CASE("even gaps and equal lambdas reduce to the plain model, draw for draw") {
  TestProblem problem = random_problem({8, 8, 8, 8}, 3);
  problem.groups.times = {0.1, 0.4, 0.7, 1.0};
  for (const PriorKind& kind : prior_kinds()) {
    const std::vector<double> plain = first_coefficient(problem, {.prior = kind.name, .lambda = 6});
    CHECK(plain == first_coefficient(problem, {.prior = kind.name, .lambda = 6, .uneven_time = true}));
    CHECK(plain ==
          first_coefficient(problem, {.prior = kind.name, .lambda = 3, .lambda_factors = {2, 2, 2}}));
    CHECK(plain != first_coefficient(problem, {.prior = kind.name, .lambda = 6}, Key().with("other")));
  }
}

TEST_CASE("every prior stays finite at the ends of its ranges, with more predictors than samples") {
  const Regression regression = random_problem({3, 4, 0, 3}, 18).regression();
  on_every_instruction_set([&] {
    for (const PriorKind& kind : prior_kinds()) {
      for (const auto& [lambda, k] : {std::pair{0.01, 20.0}, {min_lambda, max_k}, {max_lambda, 0.0}}) {
        INFO(kind.name, " at lambda ", lambda);
        Posterior posterior;
        sample_posterior(regression, {.prior = kind.name, .lambda = lambda, .k = k},
                         {.burn_in = 200, .draws = 100}, Key(), posterior);
        const float sd = posterior.coefficients.moments().sd[0];
        CHECK((std::isfinite(sd) && sd > 0));
      }
    }
  });
}

TEST_CASE("a near-perfect fit on a large scale moves to double and finds tau") {
  TestProblem problem = random_problem({100, 100}, 2);
  problem.x *= 1e4;
  Rng rng(Key().with("noise"));
  for (int i = 0; i < problem.y.size(); ++i)
    problem.y[i] = problem.x(i, 0) - 2 * problem.x(i, 1) + 0.5 * rng.normal();
  const Regression regression = problem.regression();
  Chain chain(regression, {.lambda = 1}, Key());
  CHECK_FALSE(chain.in_double());
  DenseSampler dense(problem.x, problem.y, problem.groups, {.lambda = 1}, Key());
  std::vector<double> ours;
  std::vector<double> theirs;
  for (int i = -300; i < 2000; ++i) {
    chain.sweep();
    dense.sweep();
    if (i < 0) continue;
    ours.push_back(chain.noise().tau);
    theirs.push_back(dense.tau);
  }
  CHECK(chain.in_double());
  check_agreement(batch_mean(ours), batch_mean(theirs));
}

TEST_CASE("a regression with no predictors still has an intercept") {
  TestProblem problem = random_problem({200, 200}, 0);
  for (const PriorKind& kind : prior_kinds()) {
    Posterior posterior;
    sample_posterior(problem.regression(), {.prior = kind.name}, {.draws = 1000}, Key(), posterior);
    CHECK(posterior.scalars.moments().mean[1] == doctest::Approx(problem.y.mean()).scale(0).epsilon(0.02));
  }
}

TEST_CASE("bad options are refused by name") {
  const TestProblem problem = random_problem({5, 5}, 2);
  CHECK_THROWS_WITH_AS(first_coefficient(problem, {.lambda = 0}), doctest::Contains("lambda is 0"),
                       InputError);
  CHECK_THROWS_WITH_AS(first_coefficient(problem, {.k = std::nan("")}), doctest::Contains("k is nan"),
                       InputError);
  CHECK_THROWS_WITH_AS(first_coefficient(problem, {.rho = 1}), doctest::Contains("rho is 1"), InputError);
  CHECK_THROWS_WITH_AS(first_coefficient(problem, {.prior = "ridge"}), doctest::Contains("horseshoe"),
                       InputError);
  CHECK_THROWS_WITH_AS(first_coefficient(problem, {.prior = "lasso", .rho = 0.5}),
                       doctest::Contains("no rho"), InputError);
  CHECK_THROWS_WITH_AS(first_coefficient(problem, {.lambda_factors = {1}}), doctest::Contains("2 predictors"),
                       InputError);
}

}  // namespace
}  // namespace tvnet
