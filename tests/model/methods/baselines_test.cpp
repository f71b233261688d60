#include "model/methods/baselines.hpp"

#include <doctest/doctest.h>

#include <fstream>

#include "model/base/random.hpp"
#include "model/data/grouped_data.hpp"
#include "model/methods/cross_validation.hpp"
#include "model/methods/pipeline.hpp"
#include "tests/support/numbers.hpp"

using namespace tvnet;
using testing::largest_difference;
using testing::read_numbers;

namespace {

/// The rows of nodes 0 and 4, with every node's path.
struct DenseFit {
  std::vector<float> score;
  std::vector<float> estimate;
  Chosen chosen;
};

DenseFit fit_baseline(const MethodKind& kind, const GroupedData& data, Values options) {
  options["kind"] = kind.name;
  Context context;
  Workspaces workspaces;
  const Estimate estimate =
      Pipeline(make_method_spec(options), {data.view(), {0, 4}}).run(context, workspaces);
  DenseFit fit{{}, {}, estimate.chosen};
  for (const TargetEstimate& row : estimate.rows) {
    for (int node = 0; node < estimate.nodes; ++node) {
      const auto j = row.find(node);
      for (int t = 0; t < estimate.time_points; ++t) {
        fit.score.push_back(j ? row.score_at(*j * estimate.time_points + t) : 0);
        fit.estimate.push_back(j ? estimate.path(row.weight, *j)[t] : 0);
      }
    }
  }
  return fit;
}

LassoCrossValidation validation_of(const GroupedData& data, std::span<const int> folds, double bandwidth,
                                   Context& context) {
  return {RegressionBuilder(data.view(), true), std::vector<GeneBlock>{{first_numbers(8), {0, 4}}}, folds,
          bandwidth, context};
}

/// Node 0 follows node 1 with the given slope at each time; six more nodes are noise.
GroupedData sloped_data(const std::vector<double>& slopes, int size) {
  GroupedData data{
      Eigen::MatrixXd(std::ssize(slopes) * size, 8), evenly_spaced(std::vector(slopes.size(), size)), {}};
  Rng rng{Key()};
  std::generate_n(data.values.data(), data.values.size(), [&] { return rng.normal(); });
  for (int k = 0; k < data.values.rows(); ++k) data.values(k, 0) += slopes[k / size] * data.values(k, 1);
  return data;
}

}  // namespace

TEST_CASE("the baselines match R's cor, glmnet and cv.glmnet") {
  std::ifstream file("model/methods/glmnet_reference.txt");
  GroupedData data{
      Eigen::Map<Eigen::MatrixXd>(read_numbers(file, 30 * 8).data(), 30, 8), {{6, 14, 10}, {0, 1, 4}}, {}};
  for (const bool per_time : {false, true}) {
    const DenseFit edges = fit_baseline(correlation_method(), data, {{"per_time", per_time}});
    CHECK(largest_difference(edges.score, read_numbers(file, 48)) < 1e-6);
  }
  for (const auto& weighting :
       {std::pair<std::string, Value>{"per_time", false}, {"per_time", true}, {"bandwidth", 0.8}}) {
    const MethodKind kind = weighting.first == "bandwidth" ? kernel_lasso_method() : lasso_method();
    for (const double penalty : {0.2, 0.02}) {
      const DenseFit edges = fit_baseline(kind, data, {weighting, {"penalty", penalty}});
      std::vector<double> expected = read_numbers(file, 48);
      CHECK(largest_difference(edges.estimate, expected) < 1e-4);
      for (double& value : expected) value = std::abs(value);
      CHECK(largest_difference(edges.score, expected) < 1e-4);
    }
  }
  Context context;
  std::vector<int> folds(30);
  for (int k = 0; k < 30; ++k) folds[k] = k % 3;
  for (const double bandwidth : {pooled_bandwidth, per_time_bandwidth, 0.8}) {
    LassoCrossValidation validation = validation_of(data, folds, bandwidth, context);
    // Cross-validation stops at glmnet's default tolerance, and the reference far below it.
    for (const double penalty : {0.4, 0.1})
      CHECK(std::abs(validation.error(penalty, context) / read_numbers(file, 1)[0] - 1) < 2e-3);
  }
}

TEST_CASE("a very wide kernel is the pooled lasso, and a very narrow one the lasso per time") {
  const GroupedData data = sloped_data({1, 0, -1}, 20);
  for (const bool per_time : {false, true}) {
    const auto plain =
        fit_baseline(lasso_method(), data, {{"penalty", 0.05}, {"per_time", per_time}}).estimate;
    const auto kernel =
        fit_baseline(kernel_lasso_method(), data, {{"penalty", 0.05}, {"bandwidth", per_time ? 1e-3 : 1e6}})
            .estimate;
    CHECK(largest_difference(kernel, {plain.begin(), plain.end()}) < 1e-6);
  }
}

TEST_CASE("the automatic penalty has the lowest error of the whole path, and is the one that is fitted") {
  GroupedData data = sloped_data({1, 1, 1}, 20);
  const DenseFit automatic = fit_baseline(lasso_method(), data, {});
  REQUIRE(automatic.chosen.size() == 1);
  CHECK(automatic.estimate ==
        fit_baseline(lasso_method(), data, {{"penalty", automatic.chosen[0].second}}).estimate);
  Context context;
  LassoCrossValidation validation =
      validation_of(data, assign_folds(data.groups, 5, Key().with("folds")), pooled_bandwidth, context);
  std::vector<double> errors(40);
  for (int power = 0; power < 40; ++power) errors[power] = validation.error(std::pow(0.8, power), context);
  CHECK(automatic.chosen[0].second == std::pow(0.8, std::ranges::min_element(errors) - errors.begin()));
}

TEST_CASE("the automatic bandwidth is narrow when the slope swings, and wide when it holds") {
  const auto bandwidth = [](const std::vector<double>& slopes) {
    return fit_baseline(kernel_lasso_method(), sloped_data(slopes, 30), {}).chosen.at(1).second;
  };
  CHECK(bandwidth({2, -2, 2, -2, 2, -2}) == 0.5);
  CHECK(bandwidth({2, 2, 2, 2, 2, 2}) >= 2);
}

TEST_CASE("screening that keeps every gene changes no baseline") {
  const GroupedData data = sloped_data({1, 0, -1}, 20);
  for (const MethodKind& kind : {correlation_method(), lasso_method(), kernel_lasso_method()}) {
    const DenseFit whole = fit_baseline(kind, data, {});
    const DenseFit screened = fit_baseline(kind, data, {{"screen", 7.0}});
    CHECK(screened.chosen == whole.chosen);
    CHECK(largest_difference(screened.estimate, {whole.estimate.begin(), whole.estimate.end()}) < 1e-5);
  }
}

TEST_CASE("folds split every time group evenly") {
  const std::vector<int> folds = assign_folds(evenly_spaced({7, 10, 3}), 5, Key());
  for (int fold = 0; fold < 5; ++fold) {
    CHECK(std::ranges::count(folds, fold) == 4);
    CHECK(std::count(folds.begin() + 7, folds.begin() + 17, fold) == 2);
  }
  CHECK(folds != assign_folds(evenly_spaced({7, 10, 3}), 5, Key().with("other")));
}

TEST_CASE("constant data and groups of one sample score 0") {
  GroupedData constant = sloped_data({1, 1}, 5);
  constant.values.setConstant(3);
  for (const GroupedData& data : {constant, sloped_data({1}, 1)}) {
    for (const MethodKind& kind : {correlation_method(), lasso_method(), kernel_lasso_method()}) {
      const DenseFit edges = fit_baseline(kind, data, {});
      CHECK(edges.score == std::vector<float>(edges.score.size(), 0));
    }
  }
  CHECK(fit_baseline(lasso_method(), sloped_data({1, 1, 1}, 1), {{"per_time", true}}).score ==
        std::vector<float>(48, 0));
}
