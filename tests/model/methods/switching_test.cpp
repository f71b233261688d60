#include <doctest/doctest.h>

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "model/data/group_products.hpp"
#include "model/kernels/instruction_set.hpp"
#include "model/methods/pipeline.hpp"
#include "model/methods/switching/chain.hpp"
#include "model/methods/switching/settling.hpp"

using namespace tvnet;

namespace {

constexpr int edge_states = 2 * slab_levels + 1;
constexpr SwitchingRates lively{0.3, 0.2, 0.25, 0.05, 0.2, 0.4, 0.6};

/// The states that are the digits of `number`.
SwitchingPath numbered_path(int number, int times) {
  SwitchingPath path(times);
  for (EdgeState& state : path.states) {
    state = number % edge_states - slab_levels;
    number /= edge_states;
  }
  return path;
}

double level_mean(const SwitchingPrior& prior, EdgeState state) {
  return state == 0 ? 0 : std::copysign(prior.slab().value[std::abs(state) - 1], state);
}
double level_variance(const SwitchingPrior& prior, EdgeState state) {
  return state == 0 ? 0 : prior.slab().variance[std::abs(state) - 1];
}

/// Gene 0 is the target. `weight(t)` is its coefficient on gene 1, gene 2 is a near-copy of gene 1 if `copy`
/// is set, and all others are noise.
template <typename Weight>
Eigen::MatrixXd one_edge_data(const TimeGroups& groups, int genes, bool copy, const Weight& weight) {
  Rng rng(Key().with("one edge"));
  Eigen::MatrixXd values(groups.samples(), genes);
  for (double& value : values.reshaped()) value = rng.normal();
  for (int t = 0; t < groups.count(); ++t) {
    for (int i = groups.start(t); i < groups.start(t + 1); ++i) {
      values(i, 0) += weight(t) * values(i, 1);
      if (copy) values(i, 2) = -values(i, 1) + 0.01 * values(i, 2);
    }
  }
  return values;
}

Estimate switching_estimate(const Eigen::MatrixXd& values, const TimeGroups& groups, Values options = {},
                            PipelineInput input = {{}, {0}}, int threads = 1) {
  options.insert({{"prior", std::string("switching")}, {"burn_in", 40.0}, {"draws", 200.0}});
  input.data = {dense_view(values.data(), groups.samples(), static_cast<int>(values.cols())), groups};
  input.want_intervals = true;
  Context context({.threads = threads});
  Workspaces workspaces;
  return Pipeline(make_method_spec(options), input).run(context, workspaces);
}

}  // namespace

TEST_CASE("one path's filter equals the sum over all its states, on a chain and on a tree") {
  const std::vector<double> estimates{0.45, -0.1, 0.3};
  const std::vector<double> precisions{30, 12, 0};
  const double odds = 2.5;
  for (const std::vector<int>& parents : {std::vector{-1, 0, 1}, {-1, 0, 0}}) {
    SwitchingPrior prior({{20, 20, 20}, {0, 1, 5}, parents}, true, 1.2);
    prior.set_rates(lively);
    double all_priors = 0;
    double total = 0;
    double change = 0;
    double ever = 0;
    Eigen::Array<double, 3, 5> sums = Eigen::Array<double, 3, 5>::Zero();
    for (int number = 0; number < edge_states * edge_states * edge_states; ++number) {
      const SwitchingPath path = numbered_path(number, 3);
      double weight = std::exp(prior.log_probability(path, odds));
      all_priors += weight;
      for (int t = 0; t < 2; ++t) {
        const double variance = level_variance(prior, path.states[t]) + 1 / precisions[t];
        weight *= std::exp(-std::pow(estimates[t] - level_mean(prior, path.states[t]), 2) / variance / 2) /
                  std::sqrt(variance);
      }
      bool changes = false;
      for (int t = 0; t < 3; ++t) {
        const EdgeState now = path.states[t];
        const EdgeState before = t == 0 ? 0 : path.states[parents[t]];
        const double spread = level_variance(prior, now) * precisions[t];
        sums(t, 0) += now != 0 ? weight : 0;
        sums(t, 1) += weight * (level_mean(prior, now) + spread * estimates[t]) / (1 + spread);
        sums(t, 2) += before == 0 && now != 0 ? weight : 0;
        sums(t, 3) += before != 0 && now == 0 ? weight : 0;
        sums(t, 4) += before * now < 0 ? weight : 0;
        changes |= t > 0 && before * now <= 0 && before != now;
      }
      total += weight;
      change += changes ? weight : 0;
      ever += path.states != std::vector{0, 0, 0} ? weight : 0;
    }
    CHECK(all_priors == doctest::Approx(1).epsilon(1e-5));

    const std::string usual = active_instruction_set();
    for (const std::string& name : available_instruction_sets()) {
      CAPTURE(name);
      use_instruction_set(name);
      PathFilter filter(prior);
      for (int t = 0; t < 3; ++t) filter.set_estimate(t, estimates[t], precisions[t]);
      filter.filter(odds);
      filter.smooth();
      CHECK(std::abs(filter.change() - change / total) < 1e-5);
      const double at_zero = std::exp(-(30 * 0.45 * 0.45 + 12 * 0.1 * 0.1) / 2) * std::sqrt(30 * 12);
      CHECK(std::abs(filter.log_evidence() - std::log(total / at_zero)) < 1e-4);
      CHECK(std::abs(filter.ever_on() - ever / total) < 1e-5);
      for (int t = 0; t < 3; ++t) {
        const PathNode& node = filter.nodes()[t];
        const Eigen::Array<double, 1, 5> found{node.on, node.mean, node.gained, node.lost, node.flipped};
        CHECK((found - sums.row(t) / total).abs().maxCoeff() < 1e-5);
      }
    }
    use_instruction_set(usual);
  }
}

TEST_CASE("the chain matches the enumeration of two correlated predictors") {
  // One time, so the noise precision has a one-dimensional prior, and is summed over a grid.
  const TimeGroups groups = evenly_spaced({30});
  SwitchingPrior prior(groups, false, 1.2);
  prior.set_rates(lively);
  const double degrees = 28;
  const Eigen::Matrix2d xx{{1, -0.8}, {-0.8, 1.1}};
  const Eigen::Vector2d xy{0.45, -0.4};
  const GroupCorrelations data{{xx}, xy, {1}, {degrees}};
  const std::vector<double> odds{1, 3};

  double total = 0;
  Eigen::Array2d exact = Eigen::Array2d::Zero();
  for (int point = 0; point < 20; ++point) {
    const double tau = std::exp(-1.2 + 0.15 * point);
    // Gamma(a, a v) with v ~ Gamma(2, 2) integrated out, as a density of log tau.
    double density = 0;
    for (const double a : {1.0, 6.0, 36.0})
      density += a * (a + 1) * std::pow(a * tau / (a * tau + 2), a) / std::pow(a * tau + 2, 2);
    for (int number = 0; number < edge_states * edge_states; ++number) {
      const SwitchingPath first = numbered_path(number, 1);
      const SwitchingPath second = numbered_path(number / edge_states, 1);
      const Eigen::Vector2d mean{level_mean(prior, first.states[0]), level_mean(prior, second.states[0])};
      const Eigen::Vector2d sd{std::sqrt(level_variance(prior, first.states[0])),
                               std::sqrt(level_variance(prior, second.states[0]))};
      const double information = tau * degrees;
      const Eigen::LLT<Eigen::Matrix2d> root(Eigen::Matrix2d::Identity() +
                                             information * sd.asDiagonal() * xx * sd.asDiagonal());
      const Eigen::Vector2d shift = information * sd.cwiseProduct(xy - xx * mean);
      const double log_likelihood = degrees / 2 * std::log(tau) -
                                    information / 2 * (1 - 2 * mean.dot(xy) + mean.dot(xx * mean)) +
                                    shift.dot(root.solve(shift)) / 2 - std::log(root.matrixL().determinant());
      const double weight = density * std::exp(log_likelihood + prior.log_probability(first, odds[0]) +
                                               prior.log_probability(second, odds[1]));
      total += weight;
      exact += weight * Eigen::Array2d(first.states[0] != 0 ? 1 : 0, second.states[0] != 0 ? 1 : 0);
    }
  }
  exact /= total;

  constexpr int chains = 40;
  constexpr int sweeps = 500;
  Eigen::Array2Xd means = Eigen::Array2Xd::Zero(2, chains);
  for (int number = 0; number < chains; ++number) {
    SwitchingChain chain(data, prior, odds, Key().with("chain", number));
    chain.burn_in(30);
    Eigen::Array2d visits = Eigen::Array2d::Zero();
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      chain.sweep([&](int j, const PathFilter& filter, const SwitchingPath&) {
        means(j, number) += filter.nodes()[0].on;
        ++visits[j];
      });
    }
    means.col(number) /= visits;
  }
  const Eigen::Array2d mean = means.rowwise().mean();
  const Eigen::Array2d error =
      ((means.colwise() - mean).square().rowwise().sum() / (chains - 1) / chains).sqrt();
  CHECK(error.maxCoeff() < 0.005);
  CHECK(((mean - exact).abs() / error).maxCoeff() < 4.5);
}

TEST_CASE("two near-copies of a true predictor share its probability") {
  const TimeGroups groups = evenly_spaced({100, 100, 100, 100});
  const Eigen::MatrixXd values = one_edge_data(groups, 30, true, [](int) { return 0.8; });
  const Estimate estimate = switching_estimate(values, groups);
  for (int t = 0; t < 4; ++t) {
    const float first = estimate.path(estimate.rows[0].probability, 0)[t];
    const float second = estimate.path(estimate.rows[0].probability, 1)[t];
    CHECK(std::min(first, second) > 0.2);
    CHECK(first + second > 0.98);
    CHECK(first + second < 1.5);
  }
}

TEST_CASE("an edge that goes is found, with when it goes and how large it was") {
  const TimeGroups groups = evenly_spaced({1000, 1000, 1000, 1000});
  const Eigen::MatrixXd values = one_edge_data(groups, 12, false, [](int t) { return t < 2 ? 0.75 : 0; });
  for (const std::string edges : {"direct", "marginal"}) {
    const Estimate estimate = switching_estimate(values, groups, {{"edges", edges}, {"screen", 4.0}});
    const TargetEstimate& row = estimate.rows[0];
    REQUIRE(row.predictors.front() == 1);
    CHECK(row.probability[1] > 0.99);
    CHECK(row.probability[2] < 0.1);
    CHECK(row.loss[2] > 0.9);
    CHECK(row.change[0] > 0.9);
    // The correlation is 0.75 / 1.25, with a standard error of 0.025.
    CHECK(std::abs(row.weight[0] - 0.6) < 0.1);
    CHECK(row.lower[0] < row.weight[0]);
    CHECK(row.upper[0] > row.weight[0]);
    CHECK(row.upper[0] - row.lower[0] < 0.12);
    CHECK(*std::max_element(row.probability.begin() + 4, row.probability.end()) < 0.5);
  }
}

TEST_CASE("no edge is given at a time when a gene does not vary, and copies and tiny groups stay finite") {
  const TimeGroups groups = evenly_spaced({60, 60, 1, 2, 60});
  Eigen::MatrixXd values = one_edge_data(groups, 6, false, [](int) { return 1.0; });
  values.col(1).head(60).setConstant(0.3);
  values.col(3) = values.col(4);
  values.col(5).setZero();
  const Estimate estimate = switching_estimate(values, groups, {}, {{}, first_numbers(6)});
  for (const int target : {0, 1}) {
    CHECK(estimate.rows[target].probability[0] == 0);
    CHECK(estimate.rows[target].weight[0] == 0);
    CHECK(estimate.rows[target].probability[1] > 0.99);
  }
  CHECK(estimate.path(estimate.rows[3].probability, 3)[4] > 0.99);
  CHECK(peak_of(estimate.rows[5].probability) == 0);
  for (const TargetEstimate& row : estimate.rows) {
    for (const EstimateColumn& column : estimate_columns)
      CHECK(std::ranges::all_of(row.*column.values, [](float value) { return std::isfinite(value); }));
  }
}

TEST_CASE(
    "a target's result depends neither on threads nor on the other targets, and follows prior evidence") {
  const TimeGroups groups = evenly_spaced({30, 30, 30});
  const Eigen::MatrixXd values = one_edge_data(groups, 8, false, [](int) { return 0.2; });
  const Estimate alone = switching_estimate(values, groups);
  CHECK(switching_estimate(values, groups, {}, {{}, {3, 0}}, 3).rows[1] == alone.rows[0]);

  PairLambdas evidence;
  evidence.add(0, 5, 0.2, 20);
  const Estimate favoured = switching_estimate(values, groups, {}, {{}, {0}, {}, evidence});
  CHECK(favoured.path(favoured.rows[0].probability, 4)[0] > 3 * alone.path(alone.rows[0].probability, 4)[0]);
}

TEST_CASE("chains that end once settled have the stated error") {
  SwitchingPrior prior(evenly_spaced({30}), false, 1.2);
  prior.set_rates(lively);
  const GroupCorrelations data{
      {Eigen::Matrix2d{{1, -0.8}, {-0.8, 1.1}}}, Eigen::Vector2d{0.45, -0.4}, {1}, {28}};
  constexpr double error = 0.01;
  Eigen::Array2Xd means = Eigen::Array2Xd::Zero(2, 100);
  for (int number = 0; number < means.cols(); ++number) {
    SwitchingChain chain(data, prior, {1, 1}, Key().with("chain", number));
    chain.burn_in(20);
    Settling settling(2, 1, error);
    const SwitchingChain::Visitor visitor = [&](int j, const PathFilter& filter, const SwitchingPath&) {
      settling.add(j, filter);
      means(j, number) += filter.nodes()[0].on;
    };
    int half = 0;
    do {
      chain.sweep(visitor);
      ++half;
    } while (!settling.is_halfway());
    for (int sweep = 0; sweep < half; ++sweep) chain.sweep(visitor);
    means.col(number) /= 2 * half;
  }
  const double spread =
      std::sqrt((means.colwise() - means.rowwise().mean()).square().rowwise().mean().maxCoeff());
  CHECK(spread > 0.7 * error);
  CHECK(spread < 1.5 * error);
}

TEST_CASE("settle shortens all chains alike, within their limit, and keeps the rates and probabilities") {
  const TimeGroups groups = evenly_spaced({400, 400, 400});
  const Eigen::MatrixXd values = one_edge_data(groups, 8, false, [](int t) { return t < 2 ? 0.8 : 0; });
  const Values options{{"settle", 0.05}, {"draws", 2001.0}, {"chains", 2.0}};
  const Estimate settled = switching_estimate(values, groups, options);
  const Estimate full = switching_estimate(values, groups, {{"draws", 2000.0}});
  for (std::size_t i = 0; i < full.chosen.size(); ++i)
    CHECK(std::abs(std::log(settled.chosen[i].second / full.chosen[i].second)) < 0.2);
  for (std::size_t i = 0; i < full.rows[0].probability.size(); ++i)
    CHECK(std::abs(settled.rows[0].probability[i] - full.rows[0].probability[i]) < 0.05);
  CHECK(switching_estimate(values, groups, options, {{}, {3, 0}}, 3).rows[1] == settled.rows[0]);

  const auto kept_draws = [&](double most) {
    const MethodSpec spec = make_method_spec(
        {{"prior", std::string("switching")}, {"settle", 0.05}, {"draws", most}, {"chains", 2.0}});
    PipelineInput input{{dense_view(values.data(), groups.samples(), 8), groups}, {0}};
    input.want_draws = true;
    Context context;
    Workspaces workspaces;
    CHECK(Pipeline(spec, input).run(context, workspaces).rows.size() == 1);
    return workspaces.borrow()->posterior.coefficients.draws();
  };
  CHECK(kept_draws(2001) == 2 * 64);
  CHECK(kept_draws(21) == 2 * 21);
  CHECK_THROWS_WITH(make_method_spec({{"settle", 0.05}}), doctest::Contains("needs the prior"));
}

TEST_CASE("screening by stretches equals the best window of dense correlations") {
  const TimeGroups groups = evenly_spaced({40, 25, 30, 35});
  const Eigen::MatrixXd values = one_edge_data(groups, 60, false, [](int t) { return t == 2 ? 1.0 : 0; });
  const Screener screener({dense_view(values.data(), groups.samples(), 60), groups},
                          {59, ScreeningScore::windows});
  const Screened screened = screener.screen(std::vector{0}).front();
  for (int gene = 1; gene < 60; ++gene) {
    double best = 0;
    for (int first = 0; first < 4; ++first) {
      double sum = 0;
      double degrees = 0;
      for (int last = first; last < 4; ++last) {
        const auto centred = [&](int column) -> Eigen::VectorXd {
          const Eigen::ArrayXd part = values.col(column).segment(groups.start(last), groups.sizes[last]);
          return (part - part.mean()).matrix().normalized();
        };
        degrees += groups.sizes[last] - 1;
        sum += (groups.sizes[last] - 1) * centred(0).dot(centred(gene));
        best = std::max(best, sum * sum / degrees - (first > 0 ? 2.5 : 0) - (last < 3 ? 2.5 : 0));
      }
    }
    CHECK(std::abs(std::pow(screened.scores[gene - 1], 2) * 126 - best) < 1e-3);
  }
  CHECK(std::ranges::max_element(screened.scores) == screened.scores.begin());
}

TEST_CASE("shared products give the same screening and regressions as the data themselves") {
  TimeGroups groups = evenly_spaced({2100, 25, 1, 35});
  groups.parents = {-1, 0, 0, 2};
  constexpr int genes = 101;
  Eigen::MatrixXd values = one_edge_data(groups, genes, true, [](int t) { return t == 1 ? 1.0 : 0; });
  values.col(7).array() += 100;
  values.col(8).head(2100).setConstant(2);
  values.col(9).setConstant(0.1);
  const DataView data{dense_view(values.data(), groups.samples(), genes), groups};
  const ScreeningOptions options{10, ScreeningScore::windows};
  const std::vector<int> targets{0, 8, 100};
  const std::vector<int> predictors{1, 2, 7, 9, 50, 99};
  GroupProducts products(data, true);
  Context context({.threads = 2});
  const std::vector<Screened> shared = products.screen(targets, options, context);
  const std::vector<Screened> direct = Screener(data, options).screen(targets);
  for (std::size_t i = 0; i < targets.size(); ++i) {
    CHECK(shared[i].predictors == direct[i].predictors);
    const Regression cut = products.regression(targets[i], predictors);
    const Regression built = RegressionBuilder(data, true).build(targets[i], predictors);
    const double rounding = 1e-5 * groups.samples();
    for (int t = 0; t < groups.count(); ++t) CHECK((cut.gram[t] - built.gram[t]).norm() < rounding);
    CHECK((cut.xy - built.xy).norm() < rounding);
    CHECK((cut.x_sum - built.x_sum).norm() < rounding);
    CHECK((cut.yy - built.yy).norm() + (cut.y_sum - built.y_sum).norm() < rounding);
  }
}
