#include <numbers>

#include "model/priors/laplace_transform.hpp"
#include "model/sampler/chain.hpp"
#include "model/sampler/tuning.hpp"
#include "tests/model/monte_carlo.hpp"
#include "tests/support/problems.hpp"

namespace tvnet {
namespace {

template <typename Statistic>
std::vector<double> prior_sample(const ModelOptions& model, const TimeGroups& groups,
                                 const Statistic& statistic) {
  Rng rng(Key().with(model.prior));
  std::vector<double> values(20000);
  for (double& value : values) value = statistic(draw_prior_path(model, groups, 0, rng));
  return values;
}

TEST_CASE("laplace, copula and lasso have Laplace marginals") {
  for (const char* prior : {"laplace", "copula", "lasso"}) {
    for (const int t : {0, 4}) {
      const auto draws = prior_sample({.prior = prior, .lambda = 3, .k = 5}, evenly_spaced({1, 1, 1, 1, 1}),
                                      [t](const PathDraw& path) { return path.b[t]; });
      check_distribution(draws,
                         [](double b) { return b < 0 ? std::exp(3 * b) / 2 : 1 - std::exp(-3 * b) / 2; });
    }
  }
}

TEST_CASE("published has marginal variance (T + 1) / lambda^2") {
  for (const int time_points : {1, 2, 8}) {
    const auto squares = prior_sample({.lambda = 5}, evenly_spaced(std::vector<int>(time_points, 1)),
                                      [](const PathDraw& path) { return path.b.back() * path.b.back(); });
    check_agreement(batch_mean(squares), {(time_points + 1) / 25.0, 0});
  }
}

TEST_CASE("rho is reverse-exponential") {
  for (const double k : {0.0, 1.0, 50.0}) {
    const auto draws =
        prior_sample({.k = k}, evenly_spaced({1, 1}), [](const PathDraw& path) { return path.rho; });
    check_distribution(draws, [k](double rho) { return k == 0 ? rho : std::expm1(k * rho) / std::expm1(k); });
  }
}

TEST_CASE("with uneven time neighbours have correlation rho^(gap / mean gap)") {
  const ModelOptions model{.lambda = 2, .rho = 0.6, .uneven_time = true};
  const TimeGroups groups{{1, 1, 1}, {0, 1, 4}};
  check_agreement(
      batch_mean(prior_sample(model, groups, [](const PathDraw& path) { return path.b[0] * path.b[1]; })),
      {std::pow(0.6, 0.5), 0});
  check_agreement(
      batch_mean(prior_sample(model, groups, [](const PathDraw& path) { return path.b[1] * path.b[2]; })),
      {std::pow(0.6, 1.5), 0});
}

TEST_CASE("the tabulated map from normal to Laplace is exact to 1e-9, and inverts") {
  const LaplaceTransform& transform = LaplaceTransform::instance();
  for (int i = 0; i < 3000; ++i) {
    const double theta = 0.0191 * i;
    const auto exact = static_cast<double>(-std::log(std::erfc(theta / std::numbers::sqrt2_v<long double>)));
    CHECK(std::abs(transform(-theta) + exact) < 1e-9);
    CHECK(std::abs(transform.inverse(exact) - theta) < 1e-8);
  }
}

/// Regressions whose paths are drawn from the prior.
std::vector<Regression> drawn_regressions(const ModelOptions& model, int count) {
  Rng rng(Key().with("tuning"));
  std::vector<Regression> regressions;
  for (int i = 0; i < count; ++i) {
    TestProblem problem = random_problem({60, 60, 60, 60}, 16, i);
    for (double& y : problem.y) y = 0.3 * rng.normal();
    for (int j = 0; j < 16; ++j) {
      const PathDraw path = draw_prior_path(model, problem.groups, j, rng);
      for (int t = 0; t < 4; ++t)
        problem.y.segment(60 * t, 60) += path.b[t] * problem.x.col(j).segment(60 * t, 60);
    }
    regressions.push_back(problem.regression());
  }
  return regressions;
}

TEST_CASE("stochastic EM recovers lambda and k under every prior") {
  Context context;
  // Were the 640 paths' scales and rhos seen, log lambda would have a standard error of at most
  // sqrt(2 / 640) = 0.056 (horseshoe) and log k one of 0.044. They are latent; four of the first and ten of
  // the second still tell the truth from the start, which is off by 1.4 and 1.8.
  for (const PriorKind& kind : prior_kinds()) {
    CAPTURE(kind.name);
    const ModelOptions truth{.prior = kind.name, .lambda = 5, .k = 6};
    const Tuning tuning = tune_prior(drawn_regressions(truth, 40), {.prior = kind.name},
                                     {.iterations = 80, .sweeps = 5}, Key(), context);
    CHECK(std::abs(std::log(tuning.lambda / truth.lambda)) < 0.22);
    CHECK(std::abs(std::log(tuning.k / (kind.has_rho ? truth.k : 1))) < 0.44);
    CHECK(tuning.objective(tuning.lambda, tuning.k) > tuning.objective(1.1 * tuning.lambda, tuning.k));
    CHECK(tuning.objective(tuning.lambda, tuning.k) > tuning.objective(0.9 * tuning.lambda, tuning.k));
    if (kind.has_rho)
      CHECK(tuning.objective(tuning.lambda, tuning.k) > tuning.objective(tuning.lambda, 1.2 * tuning.k));
  }
}

TEST_CASE("a parameter that is not tuned keeps its value") {
  Context context;
  const auto regressions = drawn_regressions({.lambda = 5}, 2);
  CHECK(
      tune_prior(regressions, {.lambda = 7, .k = 3}, {.tune_lambda = false, .iterations = 4}, Key(), context)
          .lambda == 7);
  CHECK(
      tune_prior(regressions, {.lambda = 7, .k = 3}, {.tune_k = false, .iterations = 4}, Key(), context).k ==
      3);
}

}  // namespace
}  // namespace tvnet
