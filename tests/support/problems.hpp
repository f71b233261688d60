#pragma once

#include <vector>

#include "model/base/random.hpp"
#include "model/data/regression.hpp"

namespace tvnet {

struct TestProblem {
  Eigen::MatrixXd x;
  Eigen::VectorXd y;
  TimeGroups groups;

  [[nodiscard]] Regression regression() const { return make_regression(x, y, groups); }
};

/// Correlated predictors, of which every fifth has an effect that drifts over time.
inline TestProblem random_problem(const std::vector<int>& sizes, int predictors, int seed = 1) {
  Rng rng(Key().with("problem", seed));
  const TimeGroups groups = evenly_spaced(sizes);
  TestProblem problem{Eigen::MatrixXd(groups.samples(), predictors), Eigen::VectorXd(groups.samples()),
                      groups};
  for (int t = 0; t < groups.count(); ++t) {
    for (int i = groups.start(t); i < groups.start(t + 1); ++i) {
      const double shared = 0.4 * rng.normal();
      problem.y[i] = 0.3 + 0.6 * rng.normal();
      for (int j = 0; j < predictors; ++j) {
        problem.x(i, j) = 0.1 + shared + rng.normal();
        if (j % 5 == 0) problem.y[i] += problem.x(i, j) * (0.6 - 0.7 * t / groups.count()) / (1 + j / 5.0);
      }
    }
  }
  return problem;
}

}  // namespace tvnet
