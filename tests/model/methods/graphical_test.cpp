#include <doctest/doctest.h>

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <fstream>
#include <string>
#include <vector>

#include "model/base/error.hpp"
#include "model/base/random.hpp"
#include "model/data/grouped_data.hpp"
#include "model/kernels/instruction_set.hpp"
#include "model/methods/graphical/dense_algebra.hpp"
#include "model/methods/graphical/precision_validation.hpp"
#include "model/methods/pipeline.hpp"
#include "tests/support/numbers.hpp"

using namespace tvnet;
using testing::largest_difference;
using testing::read_numbers;

namespace {

struct JointFit {
  /// Time runs fastest, then the predictor, then the target.
  std::vector<float> weights;
  Chosen chosen;
};

JointFit fit_joint(const std::string& kind, const GroupedData& data, Values options, int threads = 1) {
  options["kind"] = kind;
  Context context({.threads = threads});
  Workspaces workspaces;
  const Estimate estimate =
      Pipeline(make_method_spec(options), {data.view(), first_numbers(static_cast<int>(data.values.cols()))})
          .run(context, workspaces);
  JointFit fit{{}, estimate.chosen};
  for (const TargetEstimate& row : estimate.rows)
    fit.weights.insert(fit.weights.end(), row.weight.begin(), row.weight.end());
  return fit;
}

/// Genes 1, 2 and 3 each follow the one before with the given slope at each time; two more are noise.
GroupedData chained_genes(const std::vector<double>& slopes, int size) {
  GroupedData data{
      Eigen::MatrixXd(std::ssize(slopes) * size, 6), evenly_spaced(std::vector(slopes.size(), size)), {}};
  Rng rng{Key()};
  std::generate_n(data.values.data(), data.values.size(), [&] { return rng.normal(); });
  for (int k = 0; k < data.values.rows(); ++k) {
    for (int gene = 1; gene < 4; ++gene) data.values(k, gene) += slopes[k / size] * data.values(k, gene - 1);
  }
  return data;
}

/// Whether some subgradient of the penalty cancels the gradient at every time, to within `slack`.
/// [low, high] holds the derivatives of the next step's cost that the conditions so far allow.
bool is_stationary(const std::vector<double>& path, const std::vector<double>& gradient, double sparsity,
                   StepCost cost, const std::vector<double>& links, double slack) {
  const auto least_sign = [](double x) { return x > 1e-12 ? 1 : -1; };
  double low = 0;
  double high = 0;
  for (std::size_t t = 0; t < path.size(); ++t) {
    const double link = t < links.size() ? links[t] : 0;
    const double step = t < links.size() ? path[t + 1] - path[t] : 0;
    const bool squared = cost == StepCost::squared;
    low = std::max(low + gradient[t] + sparsity * least_sign(path[t]) - slack,
                   link * (squared ? 2 * step : least_sign(step)));
    high = std::min(high + gradient[t] - sparsity * least_sign(-path[t]) + slack,
                    link * (squared ? 2 * step : -least_sign(-step)));
    if (!(low <= high)) return false;
  }
  return true;
}

int pairs_not_optimal(const CovariancePath& data, const MatrixPath& precisions, double sparsity,
                      StepCost cost, const std::vector<double>& links) {
  MatrixPath gradients;
  for (std::size_t t = 0; t < precisions.size(); ++t)
    gradients.emplace_back(data.weights[t] * (data.covariances[t] - precisions[t].inverse()));
  int count = 0;
  for (Eigen::Index entry = 0; entry < precisions.front().size(); ++entry) {
    std::vector<double> path;
    std::vector<double> gradient;
    for (std::size_t t = 0; t < precisions.size(); ++t) {
      path.push_back(precisions[t](entry));
      gradient.push_back(gradients[t](entry));
    }
    count += is_stationary(path, gradient, sparsity, cost, links, 1e-6) ? 0 : 1;
  }
  return count;
}

}  // namespace

TEST_CASE("a path's minimum meets the optimality conditions, from any guess") {
  Rng rng{Key()};
  int zero_paths = 0;
  for (int trial = 0; trial < 600; ++trial) {
    const std::size_t times = trial % 100 < 2 ? 200 : 1 + trial % 7;
    const StepCost cost = trial % 2 == 0 ? StepCost::squared : StepCost::absolute;
    const auto draw = [&](std::size_t count, double spread) {
      std::vector<double> values(count);
      for (double& value : values) value = spread > 0 ? std::exp(spread * rng.normal()) : rng.normal();
      return values;
    };
    const std::vector<double> curvature = draw(times, 1);
    const std::vector<double> shift = draw(times, 0);
    const std::vector<double> links = trial % 5 == 0 ? std::vector<double>(times - 1) : draw(times - 1, 3);
    const double sparsity = draw(1, 1)[0] / 2;
    std::vector<double> path = draw(times, 0);
    PathPenalty penalty(sparsity, cost, links);
    penalty.minimise(curvature, shift, path);
    std::vector<double> gradient(times);
    for (std::size_t t = 0; t < times; ++t) gradient[t] = curvature[t] * path[t] - shift[t];
    CHECK(is_stationary(path, gradient, sparsity, cost, links, 1e-8));
    const bool zero = path == std::vector<double>(times);
    CHECK(penalty.keeps_zero(shift) == zero);
    zero_paths += zero ? 1 : 0;
  }
  CHECK(zero_paths > 50);
}

TEST_CASE("precisions meet the optimality conditions, in blocks or whole and from warm starts") {
  GroupedData data = chained_genes({1, 1, 0, -1}, 10);
  data.groups.sizes = {4, 16, 1, 19};
  const CovariancePath covariances = group_covariances(RegressionBuilder(data.view(), true));
  const std::vector<double> links{0.05, 2, 0.3};
  for (const StepCost cost : {StepCost::squared, StepCost::absolute}) {
    MatrixPath precisions;
    for (const double sparsity : {0.6, 0.02, 0.2, 5.0}) {
      if (!precisions.empty()) CHECK(pairs_not_optimal(covariances, precisions, sparsity, cost, links) > 0);
      REQUIRE(solve_precisions(covariances, {sparsity, cost, links}, 1e-8, precisions, Context()));
      CHECK(pairs_not_optimal(covariances, precisions, sparsity, cost, links) == 0);
    }
  }
}

TEST_CASE("every instruction set solves several strips of co-expressed genes, whatever their scale") {
  constexpr int genes = 37;
  GroupedData data{Eigen::MatrixXd(60, genes), evenly_spaced({20, 20, 20}), {}};
  Rng rng{Key()};
  std::generate_n(data.values.data(), data.values.size(), [&] { return rng.normal(); });
  for (int gene = 3; gene < genes; ++gene) data.values.col(gene) += data.values.col(gene % 3);
  const CovariancePath covariances = group_covariances(RegressionBuilder(data.view(), true));
  constexpr double scale = 1e50;  // beyond a float
  CovariancePath scaled = covariances;
  for (Eigen::MatrixXd& covariance : scaled.covariances) covariance *= scale;

  const std::string usual = active_instruction_set();
  for (const std::string& name : available_instruction_sets()) {
    CAPTURE(name);
    use_instruction_set(name);
    MatrixPath precisions;
    REQUIRE(solve_precisions(scaled, {0.15 * scale, StepCost::absolute, {0.1 * scale, 0.1 * scale}}, 1e-8,
                             precisions, Context()));
    for (Eigen::MatrixXd& precision : precisions) precision *= scale;
    CHECK(pairs_not_optimal(covariances, precisions, 0.15, StepCost::absolute, {0.1, 0.1}) == 0);

    for (const int size : {1, 16, 17, genes}) {
      Eigen::MatrixXd matrix = precisions[0].topLeftCorner(size, size);
      Eigen::MatrixXd factor;
      Eigen::MatrixXd inverse;
      REQUIRE(factorise(matrix, factor));
      invert_from_factor(factor, inverse);
      CHECK((inverse - matrix.inverse()).norm() < 1e-10);
      matrix(size - 1, size - 1) = 0;
      CHECK_FALSE(factorise(matrix, factor));
    }
  }
  use_instruction_set(usual);
}

TEST_CASE("a small penalty converges with fewer samples than genes") {
  GroupedData data{Eigen::MatrixXd(12, 20), evenly_spaced({12}), {}};
  Rng rng{Key()};
  std::generate_n(data.values.data(), data.values.size(), [&] { return rng.normal(); });
  MatrixPath precisions;
  CHECK(solve_precisions(group_covariances(RegressionBuilder(data.view(), true)),
                         {0.002, StepCost::squared, {}}, 1e-5, precisions, Context()));
}

TEST_CASE("partial correlations match R's glasso and corpcor") {
  std::ifstream file("model/methods/glasso_reference.txt");
  const GroupedData data{
      Eigen::Map<Eigen::MatrixXd>(read_numbers(file, 45 * 6).data(), 45, 6), {{5, 25, 15}, {0, 1, 4}}, {}};
  for (const double penalty : {0.2, 0.02}) {
    const JointFit fit =
        fit_joint("graphical-lasso", data, {{"penalty", penalty}, {"time_penalty", std::string("none")}});
    CHECK(largest_difference(fit.weights, read_numbers(file, 90)) < 2e-4);
  }
  // Either penalty, when it forbids all change, leaves the graphical lasso of the mean covariance.
  const std::vector<double> pooled = read_numbers(file, 90);
  for (const std::string over_time : {"fused", "laplacian"}) {
    const JointFit fit = fit_joint("graphical-lasso", data,
                                   {{"penalty", 0.1}, {"time_penalty", over_time}, {"smoothing", 1e6}});
    CHECK(largest_difference(fit.weights, pooled) < 2e-4);
  }
  for (const bool per_time : {false, true}) {
    const JointFit fit = fit_joint("partial-correlation", data, {{"shrinkage", 0.2}, {"per_time", per_time}});
    CHECK(largest_difference(fit.weights, read_numbers(file, 90)) < 1e-6);
  }
}

TEST_CASE("the Laplacian penalty is weaker over a longer gap") {
  GroupedData data = chained_genes({1, 0, -1}, 30);
  data.groups.times = {0, 1e-4, 1};
  const std::vector<float> path =
      fit_joint("graphical-lasso", data, {{"penalty", 0.02}, {"smoothing", 0.1}}).weights;
  CHECK(std::abs(path[1] - path[0]) < 0.01);
  CHECK(std::abs(path[2] - path[1]) > 0.3);
}

TEST_CASE("the cross-validated error is that of predicting each held-out value") {
  const GroupedData data = chained_genes({1, -1}, 9);
  const RegressionBuilder builder(data.view(), false);
  const PathPenalty penalty(0.1, StepCost::squared, {0.5});
  std::vector<int> folds(18);
  for (int k = 0; k < 18; ++k) folds[k] = k % 3;
  Context context;
  double sum = 0;
  for (int k = 0; k < 18; ++k) {
    std::vector<int> kept = first_numbers(18);
    std::erase_if(kept, [&](int other) { return folds[other] == folds[k]; });
    MatrixPath precisions;
    REQUIRE(solve_precisions(group_covariances(builder.subset(kept)), penalty, 1e-7, precisions, context));
    Eigen::VectorXd centred = data.values.row(k);
    for (const int other : kept) {
      if (other / 9 == k / 9) centred -= data.values.row(other).transpose() / 6;
    }
    sum += (precisions[k / 9] * centred).cwiseQuotient(precisions[k / 9].diagonal()).squaredNorm();
  }
  CHECK(PrecisionValidation(builder, folds, context).error(penalty, context) ==
        doctest::Approx(sum / (18 * 6)).epsilon(0.003));
}

TEST_CASE("cross-validation smooths a steady network more than one that swings, and fits what it chose") {
  for (const std::string over_time : {"fused", "laplacian"}) {
    const GroupedData swinging = chained_genes({1, -1, 1, -1}, 40);
    const JointFit fit = fit_joint("graphical-lasso", swinging, {{"time_penalty", over_time}});
    const JointFit steady =
        fit_joint("graphical-lasso", chained_genes({1, 1, 1, 1}, 40), {{"time_penalty", over_time}});
    CHECK(steady.chosen.at(1).second >= 4 * fit.chosen.at(1).second);
    Values given(fit.chosen.begin(), fit.chosen.end());
    given["time_penalty"] = over_time;
    CHECK(fit_joint("graphical-lasso", swinging, given).weights == fit.weights);
    CHECK(fit_joint("graphical-lasso", swinging, {{"time_penalty", over_time}}, 3).weights == fit.weights);
  }
}

TEST_CASE("the automatic shrinkage is nearly whole on noise, and slight on plenty of signal") {
  GroupedData noise{Eigen::MatrixXd(100, 40), evenly_spaced({50, 50}), {}};
  Rng rng{Key()};
  std::generate_n(noise.values.data(), noise.values.size(), [&] { return rng.normal(); });
  // The sum of 780 squared correlations has a relative error of 0.05.
  for (const bool per_time : {false, true})
    CHECK(fit_joint("partial-correlation", noise, {{"per_time", per_time}}).chosen.at(0).second > 0.8);
  // The squared correlations of the chain are i / j for 1 <= i < j <= 4, which gives 0.0037.
  CHECK(fit_joint("partial-correlation", chained_genes({1}, 1000), {}).chosen.at(0).second ==
        doctest::Approx(0.0037).epsilon(0.15).scale(0));
}

TEST_CASE("joint methods give 0 for constant data and groups of one sample") {
  GroupedData constant = chained_genes({1, 1}, 5);
  constant.values.setConstant(3);
  for (const GroupedData& data : {constant, chained_genes({1}, 1), chained_genes({1, 1, 1}, 1)}) {
    const std::vector<float> zeros(30 * data.groups.sizes.size());
    CHECK(fit_joint("graphical-lasso", data, {}).weights == zeros);
    CHECK(fit_joint("partial-correlation", data, {{"per_time", true}}).weights == zeros);
  }
}

TEST_CASE("joint methods refuse what they cannot do") {
  const TimeGroups groups = evenly_spaced(std::vector(10, 5));
  const auto check = [&](Values options, int genes) {
    options.emplace("kind", std::string("graphical-lasso"));
    make_method_spec(options).check_size(genes, 1, 0, groups, true);
  };
  CHECK_NOTHROW(check({}, 447));
  CHECK_THROWS_WITH_AS(check({}, 448), doctest::Contains("give the penalties"), InputError);
  CHECK_NOTHROW(check({{"penalty", 0.1}, {"smoothing", 1.0}}, 1000));
  CHECK_THROWS_AS(check({{"kind", std::string("partial-correlation")}}, 1001), InputError);
  CHECK_THROWS_AS(check({{"time_penalty", std::string("none")}, {"smoothing", 1.0}}, 5), InputError);
  GroupedData tree = chained_genes({1, 1, 1}, 5);
  tree.groups.parents = {-1, 0, 0};
  CHECK_THROWS_WITH_AS(fit_joint("graphical-lasso", tree, {}), doctest::Contains("tree"), InputError);
}
